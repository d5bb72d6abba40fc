/** The service that generates data from known equations. */
package dev.koopman.api.system;
