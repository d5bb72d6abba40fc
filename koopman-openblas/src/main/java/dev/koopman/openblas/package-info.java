/** The backend on OpenBLAS and its LAPACK, through JavaCPP. */
package dev.koopman.openblas;
