package dev.koopman.api.table;

import dev.koopman.api.data.Channels;
import dev.koopman.api.data.Schema;
import dev.koopman.api.format.RawColumn;
import java.util.ArrayList;
import java.util.List;

/**
 * A column of a table that is made from a source.
 *
 * @param real the place of its numbers in a block, which the episode has not
 * @param imag the place of its imaginary parts, or {@link Roles#NONE}
 */
public record OutputColumn(Role role, RawColumn column, int real, int imag) {
    /** Returns the episode and the time where a schema names them, the state, the inputs, and the weight. */
    public static List<OutputColumn> of(Schema schema, RawColumn.Type timeType) {
        List<OutputColumn> all = new ArrayList<>();
        Channels channels = schema.channels();
        schema.episodeName().ifPresent(name -> all.add(plain(Role.EPISODE, name, RawColumn.Type.TEXT, Roles.NONE)));
        schema.timeName().ifPresent(name -> all.add(plain(Role.TIME, name, timeType, schema.timeColumn())));
        addAll(all, Role.STATE, channels.state(), 0, channels.complex());
        addAll(all, Role.INPUT, channels.inputs(), channels.stateWidth(), channels.complex());
        schema.weightName()
                .ifPresent(name -> all.add(plain(Role.WEIGHT, name, RawColumn.Type.REAL, schema.weightColumn())));
        return List.copyOf(all);
    }

    private static void addAll(List<OutputColumn> all, Role role, List<String> names, int first, boolean complex) {
        for (int i = 0; i < names.size(); i++) {
            RawColumn column = RawColumn.of(names.get(i), complex ? RawColumn.Type.COMPLEX : RawColumn.Type.REAL);
            all.add(new OutputColumn(role, column, first + i, complex ? first + names.size() + i : Roles.NONE));
        }
    }

    private static OutputColumn plain(Role role, String name, RawColumn.Type type, int place) {
        return new OutputColumn(role, RawColumn.of(name, type), place, Roles.NONE);
    }
}
