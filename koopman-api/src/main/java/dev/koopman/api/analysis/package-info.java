/** The services that judge a model against data, and choose among its modes. */
package dev.koopman.api.analysis;
