/** The neutral form in which fitted things are saved, and the service that rebuilds liftings from it. */
package dev.koopman.api.saving;
