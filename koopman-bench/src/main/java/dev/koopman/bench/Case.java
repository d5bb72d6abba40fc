package dev.koopman.bench;

/** A job of the catalogue on a backend. */
record Case(String name, String backend) {
    static final String AUTOMATIC = "auto";

    @Override
    public String toString() {
        return backend.equals(AUTOMATIC) ? name : name + " on " + backend;
    }
}
