/** What is timed: each job's data, its work and the check of its result. */
@NullMarked
package dev.koopman.bench.jobs;

import org.jspecify.annotations.NullMarked;
