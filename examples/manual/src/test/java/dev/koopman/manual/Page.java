package dev.koopman.manual;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.node.Code;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.HtmlBlock;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.node.Text;
import org.commonmark.parser.IncludeSourceSpans;
import org.commonmark.parser.Parser;

/** A Markdown file: its fenced blocks, its links and its anchors. */
record Page(Path file, Node document) {
    private static final Parser PARSER = Parser.builder()
            .extensions(List.of(TablesExtension.create()))
            .includeSourceSpans(IncludeSourceSpans.BLOCKS)
            .build();

    /** A fenced block, with the line of its opening fence, from 1, and the HTML that stands just before it. */
    record Fence(Path file, int line, String language, String text, String before) {
        /** Returns the rest of a comment such as {@code <!-- given: int n; -->}. */
        Optional<String> note(String key) {
            Matcher note = Pattern.compile("(?s)<!--\\s*" + key + ":(.*?)-->").matcher(before);
            return note.find() ? Optional.of(note.group(1).strip()) : Optional.empty();
        }

        String place() {
            return file.getFileName() + " line " + line;
        }
    }

    static Page read(Path file) {
        try {
            return new Page(file, PARSER.parse(Files.readString(file)));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    List<Fence> fences() {
        return within(document, FencedCodeBlock.class)
                .map(block -> new Fence(
                        file,
                        block.getSourceSpans().get(0).getLineIndex() + 1,
                        block.getInfo(),
                        block.getLiteral(),
                        block.getPrevious() instanceof HtmlBlock html ? html.getLiteral() : ""))
                .toList();
    }

    /** Returns the relative links and images that lead to no file, or to no heading of a page. */
    List<String> brokenLinks() {
        return Stream.concat(
                        within(document, Link.class).map(Link::getDestination),
                        within(document, Image.class).map(Image::getDestination))
                .filter(link -> !link.matches("[a-z]+:.*") && !resolves(link))
                .toList();
    }

    private boolean resolves(String link) {
        String[] parts = link.split("#", 2);
        Path target = parts[0].isEmpty() ? file : file.resolveSibling(parts[0]);
        return Files.exists(target)
                && (parts.length == 1
                        || (target.toString().endsWith(".md")
                                && read(target).anchors().contains(parts[1])));
    }

    /** Names headings as GitHub does: in lower case, without punctuation, and numbered from the second of a name. */
    private Set<String> anchors() {
        Set<String> anchors = new HashSet<>();
        Map<String, Integer> counts = new HashMap<>();
        for (Heading heading : within(document, Heading.class).toList()) {
            StringBuilder title = new StringBuilder();
            within(heading, Node.class).forEach(node -> {
                if (node instanceof Text text) {
                    title.append(text.getLiteral());
                } else if (node instanceof Code code) {
                    title.append(code.getLiteral());
                }
            });
            String name = title.toString()
                    .toLowerCase(Locale.ROOT)
                    .replaceAll("[^\\p{L}\\p{N}_ -]", "")
                    .replace(' ', '-');
            int earlier = counts.merge(name, 1, Integer::sum) - 1;
            anchors.add(earlier == 0 ? name : name + "-" + earlier);
        }
        return anchors;
    }

    private static <T> Stream<T> within(Node parent, Class<T> type) {
        List<T> found = new ArrayList<>();
        for (Node child = parent.getFirstChild(); child != null; child = child.getNext()) {
            if (type.isInstance(child)) {
                found.add(type.cast(child));
            }
            within(child, type).forEach(found::add);
        }
        return found.stream();
    }
}
