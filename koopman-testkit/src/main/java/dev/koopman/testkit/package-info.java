/** A {@link dev.koopman.testkit.Contract} for each service. A test class extends one, and names the specs to test. */
package dev.koopman.testkit;
