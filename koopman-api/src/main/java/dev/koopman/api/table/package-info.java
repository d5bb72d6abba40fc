/**
 * The rules by which a table becomes data: the roles of its columns, the spacing of its times, and its missing samples.
 * Files, Arrow and Spark share them, and each adds only its own way of walking rows. This package is not API.
 */
package dev.koopman.api.table;
