package dev.koopman.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs both scripts in a small project, with a java that echoes its arguments and an mvn that notes its builds. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
    @TempDir
    Path folder;

    private Path project;
    private Path source;

    @BeforeEach
    void makeAProject() throws IOException {
        project = folder.resolve("my project");
        source = project.resolve("koopman-cli/src/main/Main.java");
        script(project.resolve("koopman"), Files.readString(Path.of("../koopman")));
        script(
                project.resolve("koopman-cli/src/main/koopman"),
                Files.readString(Path.of("src/main/archive/bin/koopman")));
        for (Path file : List.of(source, project.resolve("pom.xml"), project.resolve("koopman-cli/pom.xml"))) {
            script(file, "");
        }
        java("17.0.1");
        script(folder.resolve("bin/mvn"), """
                #!/bin/sh
                [ "$2" != -v ] || exec echo "Apache Maven ${MAVEN:-3.9.9}"
                echo "$*" >>"$BUILDS"
                printf '[INFO] %s\\n' 'Building koopman-cli 1' 'Compiling 1 source file'
                ! grep mistake koopman-cli/src/main/Main.java || exit 1
                mkdir -p koopman-nn/target/unpacked/koopman-1/lib/nn koopman-cli/target/unpacked/koopman-1
                cd koopman-cli/target/unpacked/koopman-1
                mkdir bin lib && touch lib/koopman-cli-1.jar lib/jvm.options && cp ../../../src/main/koopman bin
                """);
        Files.createSymbolicLink(folder.resolve("bin/link"), Path.of("../my project/koopman"));
    }

    @Test
    void itBuildsOnceAndPassesArgumentsAndOptionsThroughALink() throws Exception {
        assertThat(finish(start(Map.of())).err())
                .containsSubsequence("building", "compiling koopman-cli")
                .hasLineCount(2);
        Run second = finish(start(Map.of("JAVA_OPTS", "-Xmx1g -XX:+UseG1GC"), "fit", "a b.csv", "*"));
        assertThat(second.err()).isEmpty();
        assertThat(second.out().lines())
                .contains("-Xmx1g")
                .doesNotContain("-XX:+UseSerialGC")
                .endsWith("dev.koopman.cli.Main", "fit", "a b.csv", "*");
        assertThat(builds())
                .singleElement()
                .asString()
                .contains("-Dquick", "-Dmaven.test.skip=true", "-pl koopman-cli -am");
    }

    @Test
    void anEditCausesABuildButANewDateAloneDoesNot() throws Exception {
        finish(start(Map.of()));
        edit("");
        finish(start(Map.of()));
        assertThat(builds()).hasSize(1);
        edit("class Main {}");
        finish(start(Map.of()));
        assertThat(builds()).hasSize(2);
    }

    @Test
    void aFailedBuildNeverRunsOldCodeAndIsRepeatedOnlyAfterAnEditOrAMinute() throws Exception {
        finish(start(Map.of()));
        edit("mistake");
        for (int attempt = 0; attempt < 2; attempt++) {
            Run run = finish(start(Map.of()));
            assertThat(run.status()).isOne();
            assertThat(run.err()).contains("mistake", "the build failed").doesNotContain("[INFO]");
        }
        assertThat(builds()).hasSize(2);
        Files.writeString(project.resolve(".koopman/cli/work/failed"), "0\n");
        finish(start(Map.of()));
        assertThat(builds()).hasSize(3);
        edit("class Mended {}");
        assertThat(finish(start(Map.of())).status()).isZero();
    }

    @Test
    void twoLaunchersShareOneBuild() throws Exception {
        for (Process process : List.of(start(Map.of()), start(Map.of()))) {
            assertThat(finish(process).status()).isZero();
        }
        assertThat(builds()).hasSize(1);
    }

    @Test
    void theLockOfADeadBuildIsBroken() throws Exception {
        Files.createSymbolicLink(
                Files.createDirectories(project.resolve(".koopman/cli")).resolve("lock"), Path.of("99999999"));
        assertThat(finish(start(Map.of())).status()).isZero();
    }

    @Test
    void theNeuralModuleIsBuiltOnlyOnRequest() throws Exception {
        script(project.resolve("koopman-nn/pom.xml"), "");
        finish(start(Map.of()));
        assertThat(finish(start(Map.of(), "--with", "nn", "plugins")).status()).isZero();
        assertThat(builds().stream().map(build -> build.contains("koopman-nn"))).containsExactly(false, true);
    }

    @Test
    void aMissingOrOldToolGetsOneLine() throws Exception {
        assertThat(finish(start(Map.of("JAVA_HOME", "absent"))).err())
                .contains("JAVA_HOME")
                .hasLineCount(1);
        assertThat(finish(start(Map.of("MAVEN", "3.5.4"))).err())
                .contains("3.5.4", "3.6.3")
                .hasLineCount(1);
        java("1.8.0_402");
        assertThat(finish(start(Map.of())).err()).contains("Java 8", "17").hasLineCount(1);
    }

    @Test
    void aFinishedBuildNeedsNoCompilerButStillRefusesAnOldJava() throws Exception {
        finish(start(Map.of()));
        Files.delete(folder.resolve("jdk/bin/javac"));
        assertThat(finish(start(Map.of())).status()).isZero();
        java("11.0.2+9");
        assertThat(finish(start(Map.of())).err()).contains("Java 11", "17").hasLineCount(1);
    }

    private void java(String version) throws IOException {
        script(folder.resolve("jdk/bin/javac"), "#!/bin/sh\necho javac " + version + "\n");
        script(folder.resolve("jdk/bin/java"), """
                #!/bin/sh
                [ "$1" != -version ] || exec echo 'openjdk version "VERSION"'
                for argument in "$@"; do echo "$argument"; done
                """.replace("VERSION", version));
    }

    /** Dates the edit ahead, because a file system's clock may be too coarse to tell it from the build. */
    private void edit(String text) throws IOException {
        Files.setLastModifiedTime(
                Files.writeString(source, text), FileTime.from(Instant.now().plusSeconds(60)));
    }

    private List<String> builds() throws IOException {
        return Files.readAllLines(folder.resolve("builds"));
    }

    private Process start(Map<String, String> variables, String... arguments) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                Stream.concat(Stream.of("sh", "bin/link"), Stream.of(arguments)).toList());
        Map<String, String> environment = builder.directory(folder.toFile()).environment();
        environment.put("PATH", folder.resolve("bin") + File.pathSeparator + System.getenv("PATH"));
        environment.put("JAVA_HOME", folder.resolve("jdk").toString());
        environment.put("BUILDS", folder.resolve("builds").toString());
        environment.putAll(variables);
        return builder.start();
    }

    private static Run finish(Process process) throws IOException, InterruptedException {
        String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        String err = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
        return new Run(process.waitFor(), out, err);
    }

    private static void script(Path file, String text) throws IOException {
        Files.createDirectories(file.getParent());
        assertThat(Files.writeString(file, text).toFile().setExecutable(true)).isTrue();
    }
}
