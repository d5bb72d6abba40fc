/** Text tables: their encoding, layout, numbers and dates. */
package dev.koopman.io.text;
