/** Quick checks of a model and its data, which say in plain words what is amiss. */
package dev.koopman.analytics.checks;
