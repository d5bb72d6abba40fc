package dev.koopman.api.analysis;

import dev.koopman.api.data.DataSource;
import dev.koopman.api.error.Warning;
import dev.koopman.api.model.KoopmanModel;
import dev.koopman.api.spec.Recipe;
import java.util.List;

/** One test of whether a model and its data can be trusted. */
public interface ModelCheck extends Recipe {
    /** Returns what is amiss, in plain words, or nothing. */
    List<Warning> check(KoopmanModel model, DataSource data);
}
