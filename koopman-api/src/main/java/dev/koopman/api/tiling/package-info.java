/** The index arithmetic under liftings, fits and simulations. Not exported. */
package dev.koopman.api.tiling;
