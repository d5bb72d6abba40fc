/**
 * Files of arrays: NumPy, MATLAB and classic NetCDF here, and HDF5 in a package below. A format's class recognises a
 * file, and its reader turns the header into {@link dev.koopman.io.array.StoredArray}s without touching their values.
 * Such an array asks a {@link dev.koopman.io.array.Storage} for each number, and applies the CF conventions on missing
 * and packed values, so only the part in use is ever read. MATLAB 5 is the exception: its library loads the whole file.
 */
package dev.koopman.io.array;
