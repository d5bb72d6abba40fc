/** How algorithms are named, declared, found and written as text. */
package dev.koopman.api.spec;
