/**
 * The model file, a zip of {@code model.json} and arrays. {@code PartWriter} packs a {@code SavedPart}. {@code
 * PartReader} unpacks one within limits, and {@code PartIndex} parses its JSON.
 */
package dev.koopman.io.model;
