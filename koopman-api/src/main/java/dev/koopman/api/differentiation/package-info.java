/** The service that estimates time derivatives. */
package dev.koopman.api.differentiation;
