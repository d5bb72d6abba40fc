/** An application that takes two of Koopman's modules. */
module org.example.minimal {
    requires dev.koopman.observables;
    requires dev.koopman.regression;
}
