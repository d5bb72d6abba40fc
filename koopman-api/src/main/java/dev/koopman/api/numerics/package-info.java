/**
 * Small numerical tools that several packages of the core share. Not exported.
 */
package dev.koopman.api.numerics;
