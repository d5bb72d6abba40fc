/** The regressor {@code nndmd}, which learns an encoder, a linear operator and a decoder together. */
package dev.koopman.nn;
