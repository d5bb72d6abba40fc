package dev.koopman.api.matrix;

/**
 * The thin factorisation A = Q R of an m × n matrix, with k = min(m, n).
 *
 * @param q m × k, with orthonormal columns
 * @param r k × n, upper triangular
 */
public record Qr(Matrix q, Matrix r) {}
