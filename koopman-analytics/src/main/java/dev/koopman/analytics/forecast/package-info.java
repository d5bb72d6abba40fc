/**
 * How far ahead a model can be trusted: the error of its free runs against their length, and the calibration of its
 * intervals.
 */
package dev.koopman.analytics.forecast;
