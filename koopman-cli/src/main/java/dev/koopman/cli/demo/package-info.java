/** Worked examples that need no data. */
package dev.koopman.cli.demo;
