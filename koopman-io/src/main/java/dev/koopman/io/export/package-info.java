/**
 * What {@code ModelExport} writes for other programs. {@code ModelMatrices} lists a model's matrices and spectrum once,
 * and {@code JsonExport} and {@code MatExport} each put that list in their format. {@code CExport} writes the whole model as C, and
 * {@code FmuExport} wraps that C.
 */
package dev.koopman.io.export;
