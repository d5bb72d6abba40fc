/**
 * The built-in regressors. A class here declares one method's parameters, and hands them as plain settings to a solver
 * in one of the packages below, none of which is exported.
 */
package dev.koopman.regression;
