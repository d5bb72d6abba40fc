/** Methods that estimate time derivatives from samples. */
package dev.koopman.differentiation;
