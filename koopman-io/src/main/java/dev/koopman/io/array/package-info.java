/** Files of arrays: NumPy, MATLAB and HDF5. */
package dev.koopman.io.array;
