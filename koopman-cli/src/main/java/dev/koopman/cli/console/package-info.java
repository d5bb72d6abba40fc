/** What the user sees: results, warnings, progress, errors and the exit status. */
package dev.koopman.cli.console;
