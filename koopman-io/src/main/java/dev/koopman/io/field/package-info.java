/**
 * Fields: arrays with an axis of time and a grid. {@code FieldFinder} tells whether a file holds one. {@code FieldLoader}
 * finds the mask, and puts a narrow table through the rules on times and gaps that all files share. That table has the
 * times, the inputs and each snapshot's number, which {@code SnapshotBlocks} then replaces by the cells. So the cells
 * stay in the file, and need no names.
 */
package dev.koopman.io.field;
