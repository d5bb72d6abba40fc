/**
 * Reading a source in tiles that fit the cache. {@link dev.koopman.api.tiling.Tiler} cuts blocks of any size into
 * {@link dev.koopman.api.tiling.RowBuffer}s of one size, each of which opens with the history that its rows need.
 * Liftings, fits and simulations all read data so. Not exported.
 */
package dev.koopman.api.tiling;
