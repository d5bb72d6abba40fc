/** The four ways in which a call fails, and the warnings that a result carries. */
package dev.koopman.api.error;
