package dev.koopman.nn;

/** How the loss is minimised. */
public enum Optimizer {
    /** L-BFGS with a line search. Each step reads all the data, and few steps reach a precise minimum. */
    LBFGS,
    /** Adam (Kingma and Ba, 2015). Each step reads one batch, so its cost does not grow with the data. */
    ADAM
}
