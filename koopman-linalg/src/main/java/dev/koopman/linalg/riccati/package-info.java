/**
 * The discrete algebraic Riccati equation, which gives both the gain of a regulator and a change that makes a fitted
 * operator stable. It serves this project's modules, and is no API.
 */
package dev.koopman.linalg.riccati;
