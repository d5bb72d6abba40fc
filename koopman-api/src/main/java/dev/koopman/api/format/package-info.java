/** What a table's columns and times mean, and the service that reads and writes data files. */
package dev.koopman.api.format;
