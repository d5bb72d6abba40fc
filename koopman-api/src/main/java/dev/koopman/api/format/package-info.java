/** The service that reads and writes data files. */
package dev.koopman.api.format;
