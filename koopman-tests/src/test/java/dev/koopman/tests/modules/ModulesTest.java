package dev.koopman.tests.modules;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.w3c.dom.Element;

class ModulesTest {
    /** What each published module may compile against. It reaches any other through the registry. */
    private static final Map<String, String> COMPILES_AGAINST = Map.ofEntries(
            entry("api", ""),
            entry("linalg", "api"),
            entry("openblas", "api"),
            entry("observables", "api"),
            entry("regression", "api linalg"),
            entry("nn", "api linalg"),
            entry("differentiation", "api"),
            entry("analytics", "api linalg"),
            entry("systems", "api"),
            entry("io", "api"),
            entry("arrow", "api"),
            entry("xlsx", "api io"),
            entry("parquet", "api io"),
            entry("control", "api linalg"),
            entry("spark", "api io"),
            entry("testkit", "api"),
            entry("cli", "api io analytics control"));

    private static final Set<String> UNPUBLISHED = Set.of("koopman-tests", "koopman-bench", "koopman-bom", "examples");

    /** Each heavy library, by its group, and the one module that may pass it on to users. */
    private static final Map<String, String> HEAVY = Map.of(
            "org.bytedeco",
            "koopman-openblas",
            "ai.djl",
            "koopman-nn",
            "org.apache.arrow",
            "koopman-arrow",
            "org.apache.parquet",
            "koopman-parquet",
            "org.dhatim",
            "koopman-xlsx",
            "org.apache.spark",
            "koopman-spark");

    static Stream<String> published() {
        return Project.modules().stream().filter(module -> !UNPUBLISHED.contains(module));
    }

    @Test
    void theBuildAndTheBomHaveJustThePublishedModules() {
        List<String> all = COMPILES_AGAINST.keySet().stream()
                .map(name -> "koopman-" + name)
                .toList();
        assertThat(published()).containsExactlyInAnyOrderElementsOf(all);
        assertThat(artifacts("koopman-bom", dependency -> true)).containsExactlyInAnyOrderElementsOf(all);
    }

    @Test
    void theBomHasTheProjectsVersionAndInheritsNothing() {
        Element bom = Project.pom("koopman-bom");
        assertThat(Project.text(bom, "version")).isEqualTo(Project.text(Project.pom(""), "version"));
        assertThat(Project.descendants(bom, "parent")).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("published")
    void aModuleCompilesAgainstNoMoreThanItMay(String module) {
        String own = module.replace("koopman-", "");
        List<String> allowed = Stream.concat(
                        Stream.of(own), Pattern.compile(" ").splitAsStream(COMPILES_AGAINST.get(own)))
                .toList();
        Stream<String> declared = artifacts(
                        module, dependency -> isOurs(dependency) && !hasScope(dependency, "test|runtime"))
                .map(artifact -> artifact.replace("koopman-", ""));
        assertThat(declared).as("the POM").isSubsetOf(allowed);
        // What comes through another module is on the compiler's path too, so the sources have the last word.
        Stream<String> used = Project.sources(module, "src/main/java")
                .flatMap(source -> matches("(?m)^\\s*(?:import|requires)[a-z ]* dev\\.koopman\\.(\\w+)", source))
                .map(match -> match.group(1));
        assertThat(used.distinct()).as("the sources").isSubsetOf(allowed);
    }

    @Test
    void theApiNeedsTheJdkAloneAndTheKitNoModuleButTheApi() {
        assertThat(artifacts("koopman-api", dependency -> !hasScope(dependency, "test")))
                .isEmpty();
        assertThat(artifacts("koopman-testkit", ModulesTest::isOurs)).containsExactly("koopman-api");
    }

    @ParameterizedTest
    @MethodSource("published")
    void aHeavyLibraryComesOnlyWithItsOwnModule(String module) {
        HEAVY.forEach((group, owner) -> {
            if (!module.equals(owner) && !module.equals("koopman-cli")) {
                assertThat(artifacts(
                                module,
                                dependency -> !hasScope(dependency, "test|provided")
                                        && (Project.text(dependency, "groupId").startsWith(group)
                                                || Project.text(dependency, "artifactId")
                                                        .equals(owner))))
                        .isEmpty();
            }
        });
    }

    @ParameterizedTest
    @MethodSource("published")
    void aModuleIsNamedAndOffersTheSameProvidersOnBothPaths(String module) {
        if (module.equals("koopman-spark")
                || Project.sources(module, "src/main/java").findAny().isEmpty()) {
            assertThat(Project.descriptor(module)).isEmpty();
            return;
        }
        String descriptor = Project.descriptor(module).orElseThrow();
        assertThat(descriptor).contains("module " + module.replace("koopman-", "dev.koopman.") + " {");
        Map<String, List<String>> provided = new TreeMap<>();
        matches("provides\\s+([\\w.]+)\\s+with([^;]+);", descriptor)
                .forEach(match -> provided.put(
                        qualified(match.group(1), descriptor),
                        matches("[\\w.]+", match.group(2))
                                .map(name -> qualified(name.group(), descriptor))
                                .sorted()
                                .toList()));
        Map<String, List<String>> listed = Project.listedProviders(module);
        listed.replaceAll((service, names) -> names.stream().sorted().toList());
        assertThat(listed).isEqualTo(provided);
    }

    /** Turns a name in a module's declaration into the one in META-INF/services, with $ before a nested class. */
    private static String qualified(String name, String descriptor) {
        String outer = name.replaceFirst("\\..*", "");
        return matches("import ([\\w.]+\\.)" + outer + ";", descriptor)
                .map(match -> match.group(1) + name)
                .findFirst()
                .orElse(name)
                .replaceAll("([.$][A-Z]\\w*)\\.", "$1\\$");
    }

    private static Stream<MatchResult> matches(String pattern, String text) {
        return Pattern.compile(pattern).matcher(text).results();
    }

    private static Stream<String> artifacts(String module, Predicate<Element> wanted) {
        return Project.descendants(Project.pom(module), "dependency")
                .filter(wanted)
                .map(dependency -> Project.text(dependency, "artifactId"));
    }

    private static boolean isOurs(Element dependency) {
        return Project.text(dependency, "artifactId").startsWith("koopman-");
    }

    private static boolean hasScope(Element dependency, String scopes) {
        return Project.text(dependency, "scope").matches(scopes);
    }
}
