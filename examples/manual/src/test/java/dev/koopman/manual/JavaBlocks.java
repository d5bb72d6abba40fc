package dev.koopman.manual;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.koopman.manual.Page.Fence;
import java.io.File;
import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.example.Printed;

/** Compiles and runs the Java in a page. */
final class JavaBlocks {
    private static final Pattern TYPE =
            Pattern.compile("(?m)^(?:public |final |abstract )*(?:class|record|interface) (\\w+)");
    private static final Pattern IMPORT = Pattern.compile("import [\\w.* ]+;");
    private static final String IMPORTS = Stream.concat(
                    exportedPackages(),
                    Stream.of("java.nio.file", "java.time", "java.util", "java.util.function", "java.util.stream"))
            .map(name -> "import " + name + ".*;")
            .collect(joining());

    private JavaBlocks() {}

    /** Returns the compiler's errors, each with its page and line. */
    static List<String> errors(List<Fence> blocks, Path classes) throws IOException {
        List<Source> sources = new ArrayList<>();
        for (Fence block : blocks) {
            sources.add(Source.of(block, "Fragment" + sources.size()));
        }
        return compile(sources, classes);
    }

    /** Runs a whole program, and returns what it printed. */
    static String run(Fence block, Path classes) throws Exception {
        assertThat(block.text()).as("a block that is run").contains("public static void main");
        Source source = Source.of(block, "");
        assertThat(compile(List.of(source), classes)).isEmpty();
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {classes.toUri().toURL()}, JavaBlocks.class.getClassLoader())) {
            var main = loader.loadClass(source.type).getMethod("main", String[].class);
            return Printed.by(arguments -> main.invoke(null, (Object) arguments))
                    .text();
        }
    }

    private static List<String> compile(List<Source> sources, Path classes) throws IOException {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
        List<String> options = List.of("-proc:none", "--release", "17", "-d", classes.toString());
        try (StandardJavaFileManager files = compiler.getStandardFileManager(found, Locale.ROOT, UTF_8)) {
            compiler.getTask(null, files, found, options, null, sources).call();
        }
        return found.getDiagnostics().stream()
                .filter(diagnostic -> diagnostic.getKind() == Diagnostic.Kind.ERROR)
                .map(error -> (error.getSource() instanceof Source source ? source.place(error.getLineNumber()) : "")
                        + error.getMessage(Locale.ROOT))
                .toList();
    }

    /** Only these are imported, so a page cannot name a type that users cannot reach on the module path. */
    private static Stream<String> exportedPackages() {
        return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .map(Path::of)
                .filter(entry -> Files.isDirectory(entry)
                        ? Files.exists(entry.resolve("module-info.class"))
                        : entry.getFileName().toString().startsWith("koopman-"))
                .flatMap(entry -> ModuleFinder.of(entry).findAll().stream())
                .flatMap(module -> module.descriptor().exports().stream())
                .filter(export -> !export.isQualified())
                .map(export -> export.source());
    }

    /** A block as a file with the same line numbers. */
    private static final class Source extends SimpleJavaFileObject {
        private final Fence block;
        private final String type;
        private final String code;

        private Source(Fence block, String type, String code) {
            super(URI.create("block:///" + type + ".java"), Kind.SOURCE);
            this.block = block;
            this.type = type;
            this.code = code;
        }

        /** A block that declares a type stands as it is. Any other becomes a method of a class with the given name. */
        static Source of(Fence block, String name) {
            Matcher declared = TYPE.matcher(block.text());
            if (declared.find()) {
                return new Source(block, declared.group(1), block.text());
            }
            String given = block.note("given").orElse("").replace('\n', ' ');
            String imports =
                    IMPORT.matcher(given).results().map(match -> match.group()).collect(joining());
            String fields = IMPORT.matcher(given).replaceAll("");
            String code = "%s%s class %s { Trajectories data; KoopmanModel model; class Given { %s"
                            .formatted(IMPORTS, imports, name, fields)
                    + " void run() throws Exception { " + block.text() + "}}}";
            return new Source(block, name, code);
        }

        String place(long line) {
            return block.file().getFileName() + " line " + (block.line() + line) + ": ";
        }

        @Override
        public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return code;
        }
    }
}
