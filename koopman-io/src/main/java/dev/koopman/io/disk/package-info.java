/** Files that appear whole or not at all, and the wording of failures. The command line shares it; it is not API. */
package dev.koopman.io.disk;
