/** The matrices by which a backend is judged. Not exported. */
package dev.koopman.testkit.matrix;
