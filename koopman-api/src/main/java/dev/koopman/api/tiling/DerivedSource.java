package dev.koopman.api.tiling;

import dev.koopman.api.data.DataSource;
import dev.koopman.api.data.Schema;
import dev.koopman.api.error.Warning;
import java.util.List;
import java.util.OptionalLong;

/** A source that is computed from another as it is read, and says of itself what that one says unless it knows better. */
public abstract class DerivedSource implements DataSource {
    /** The source that it is computed from. */
    protected final DataSource data;

    protected DerivedSource(DataSource data) {
        this.data = data;
    }

    @Override
    public Schema schema() {
        return data.schema();
    }

    @Override
    public boolean isRereadable() {
        return data.isRereadable();
    }

    @Override
    public OptionalLong rowCount() {
        return data.rowCount();
    }

    @Override
    public List<Warning> warnings() {
        return data.warnings();
    }
}
