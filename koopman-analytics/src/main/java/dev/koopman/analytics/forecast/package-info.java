/**
 * How far ahead a model can be trusted: the error of its free runs against their length.
 */
package dev.koopman.analytics.forecast;
