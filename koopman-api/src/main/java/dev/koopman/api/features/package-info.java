/**
 * What liftings, the fit and the model all need to know about a lifting's features. Not exported.
 */
package dev.koopman.api.features;
