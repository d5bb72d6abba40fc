package dev.koopman.tests.modules;

import dev.koopman.api.spec.Provider;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.SAXException;

/** Reads the project's POMs and sources, so that what is tested need not have been built. */
public final class Project {
    static final Path ROOT = Path.of("..");

    private Project() {}

    /** Returns the artifacts of the root POM, those in profiles too. */
    public static List<String> modules() {
        return descendants(pom(""), "module")
                .map(Node::getTextContent)
                .distinct()
                .toList();
    }

    /** Returns the provider classes that META-INF/services lists, by service. */
    public static Map<String, List<String>> listedProviders(String module) {
        Map<String, List<String>> providers = new TreeMap<>();
        for (Path file : files(module, "src/main/resources/META-INF/services")) {
            providers.put(
                    file.getFileName().toString(),
                    read(file)
                            .lines()
                            .map(line -> line.replaceFirst("#.*", "").strip())
                            .filter(line -> !line.isEmpty())
                            .toList());
        }
        return providers;
    }

    /** Returns the services for which some module has a provider. */
    public static List<Class<? extends Provider<?>>> services() {
        return modules().stream()
                .flatMap(module -> listedProviders(module).keySet().stream())
                .filter(name -> name.startsWith("dev.koopman.api."))
                .distinct()
                .<Class<? extends Provider<?>>>map(Project::service)
                .toList();
    }

    /** Returns the text of each Java file below a module's folder. */
    public static Stream<String> sources(String module, String folder) {
        return files(module, folder).stream()
                .filter(file -> file.toString().endsWith(".java"))
                .map(Project::read);
    }

    /** Returns whether a module's providers are on the path of these tests. */
    public static boolean isPresent(String module) {
        return listedProviders(module).values().stream()
                .flatMap(List::stream)
                .allMatch(name -> Project.class.getResource("/" + name.replace('.', '/') + ".class") != null);
    }

    /** Returns a module's declaration without its comments. */
    static Optional<String> descriptor(String module) {
        return Optional.of(ROOT.resolve(module).resolve("src/main/java/module-info.java"))
                .filter(Files::exists)
                .map(file -> read(file).replaceAll("(?s)/\\*.*?\\*/|//[^\n]*", ""));
    }

    static Element pom(String module) {
        try {
            return DocumentBuilderFactory.newInstance()
                    .newDocumentBuilder()
                    .parse(ROOT.resolve(module).resolve("pom.xml").toFile())
                    .getDocumentElement();
        } catch (IOException | SAXException | ParserConfigurationException problem) {
            throw new IllegalStateException(problem);
        }
    }

    static Stream<Element> descendants(Element parent, String tag) {
        var nodes = parent.getElementsByTagName(tag);
        return IntStream.range(0, nodes.getLength()).mapToObj(i -> (Element) nodes.item(i));
    }

    /** Returns the text of a direct child, or the empty string. */
    static String text(Element parent, String tag) {
        return descendants(parent, tag)
                .filter(child -> child.getParentNode().isSameNode(parent))
                .map(Node::getTextContent)
                .findFirst()
                .orElse("");
    }

    @SuppressWarnings("unchecked") // Every provider class is a Provider of something.
    private static Class<? extends Provider<?>> service(String name) {
        try {
            return (Class<? extends Provider<?>>) Class.forName(name).asSubclass(Provider.class);
        } catch (ClassNotFoundException missing) {
            throw new AssertionError("META-INF/services has a file for " + name + ", which does not exist", missing);
        }
    }

    private static List<Path> files(String module, String folder) {
        Path start = ROOT.resolve(module).resolve(folder);
        try (Stream<Path> files = Files.isDirectory(start) ? Files.walk(start) : Stream.empty()) {
            return files.filter(Files::isRegularFile).toList();
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }

    static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }
}
