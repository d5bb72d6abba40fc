/**
 * HDF5, and so NetCDF-4 and MATLAB 7.3, after the "HDF5 File Format Specification". jHDF parses the objects' headers,
 * the B-trees and the attributes, and undoes compression. The rest is done here, because jHDF 0.13 fails on a whole
 * group for one object that it does not know, misplaces the chunks of a dataset that can grow, and ignores fill values,
 * checksums and skipped filters. {@code Hdf5Reader} walks the groups, {@code Hdf5Dataset} describes each dataset,
 * {@code ChunkLocations} finds its chunks, {@code ChunkFilters} decodes one, and {@code ChunkedStorage} assembles those
 * in use.
 */
package dev.koopman.io.array.hdf5;
