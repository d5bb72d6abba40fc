/**
 * The rules by which a table becomes data: the roles of its columns, and its missing samples. {@code RoleFinder} gives
 * each column its {@code Role}, and {@code Origins} copies them into blocks. Files, Arrow and Spark share the
 * rules, and each adds only its own way of walking rows. This package is not API.
 */
package dev.koopman.api.table;
