/** Controllers and a state estimator that are linear in a model's features, and are stated on its state and inputs. */
package dev.koopman.control;
