package dev.koopman.cli.report;

import dev.koopman.cli.console.SafeWriter;
import dev.koopman.cli.console.TextTable;
import java.util.List;

/**
 * An element of HTML or SVG. The page is made of nothing else, and every text and every attribute's value is escaped
 * here, so a name from a file cannot become markup.
 */
final class Element {
    private final String tag;
    private final StringBuilder attributes = new StringBuilder();
    private final StringBuilder content = new StringBuilder();

    private Element(String tag) {
        this.tag = tag;
    }

    static Element of(String tag) {
        return new Element(tag);
    }

    static Element of(String tag, String style) {
        return of(tag).set("class", style);
    }

    /** Returns a section with its heading and a line on how to read it. */
    static Element section(String heading, String note) {
        return of("section").add(of("h2").text(heading)).add(note(note));
    }

    static Element note(String text) {
        return of("p", "note").text(text);
    }

    /** Returns a table whose first row holds the headings. */
    static Element table(TextTable cells) {
        Element table = of("table");
        String kind = "th";
        for (List<String> row : cells.rows()) {
            Element line = of("tr");
            for (String cell : row) {
                line.add(of(kind).text(cell));
            }
            table.add(line);
            kind = "td";
        }
        return of("div", "scroll").add(table);
    }

    Element set(String name, String value) {
        attributes.append(' ').append(name).append("=\"").append(escaped(value)).append('"');
        return this;
    }

    Element set(String name, double pixels) {
        return set(name, pixels(pixels));
    }

    Element text(String text) {
        content.append(escaped(text));
        return this;
    }

    /** Adds a child as it is now. */
    Element add(Element child) {
        content.append(child);
        return this;
    }

    /** Returns a length to a tenth of a pixel. */
    static String pixels(double length) {
        return String.valueOf(Math.round(10 * length) / 10.0);
    }

    @Override
    public String toString() {
        return "<" + tag + attributes + ">" + (tag.equals("meta") ? "" : content + "</" + tag + ">");
    }

    private static String escaped(String text) {
        return SafeWriter.inline(text)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }
}
