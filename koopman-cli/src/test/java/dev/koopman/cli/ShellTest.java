package dev.koopman.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ShellTest {
    private static final String[] WORDS = {"fit", "C:\\runs\\a.csv", "my runs\\", "custom(terms=[\"x1^2\"])", "it's"};

    @Test
    void aCommandIsQuotedForAPosixShell() {
        assertThat(new ShellCommand(WORDS))
                .hasToString("fit 'C:\\runs\\a.csv' 'my runs\\' 'custom(terms=[\"x1^2\"])' 'it'\\''s'");
    }

    @Test
    void aCommandIsQuotedForCmdUnderTheWindowsLauncher() {
        try (Setup setup = new Setup()) {
            setup.setProperty("koopman.shell", "cmd");
            assertThat(new ShellCommand(WORDS))
                    .hasToString("fit C:\\runs\\a.csv \"my runs\\\\\" \"custom(terms=[\"\"x1^2\"\"])\" \"it's\"");
        }
    }

    @Test
    void completionKnowsEveryCommandAndOffersValuesAsTheyAreTyped() {
        assertThat(Completion.script())
                .contains(Main.COMMANDS)
                .contains("--observables", "\"day-first\"")
                .doesNotContain("DAY_FIRST");
    }
}
