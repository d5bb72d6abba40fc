/** The commands that time the jobs, compare timings and run the Python peers. Nothing here is a library. */
@NullMarked
package dev.koopman.bench;

import org.jspecify.annotations.NullMarked;
