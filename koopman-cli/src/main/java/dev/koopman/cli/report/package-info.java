/** The report: one HTML page with inline SVG, which needs no network and no script. */
package dev.koopman.cli.report;
