/**
 * Data files and model files: {@link dev.koopman.io.DataFiles} reads measurements, {@link dev.koopman.io.TableWriter}
 * writes tables, and {@link dev.koopman.io.ModelFile} saves and loads models.
 */
package dev.koopman.io;
