package dev.koopman.io.read;

import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Gives local times their offsets in a zone. An hour that comes twice is told apart by the order of the rows. */
final class LocalTimes {
    private final ZoneId zone;
    private final Map<String, Last> byLabel = new HashMap<>();

    private record Last(OffsetDateTime moment, boolean newestFirst) {}

    LocalTimes(ZoneId zone) {
        this.zone = zone;
    }

    /** Returns the moment of the next time among the rows with a label, unless the zone's clocks skip it. */
    Optional<OffsetDateTime> next(String label, LocalDateTime local) {
        List<ZoneOffset> offsets = zone.getRules().getValidOffsets(local);
        if (offsets.isEmpty()) {
            return Optional.empty();
        }
        OffsetDateTime earlier = local.atOffset(offsets.get(0));
        OffsetDateTime later = local.atOffset(offsets.get(offsets.size() - 1));
        Last last = byLabel.get(label);
        OffsetDateTime moment = earlier;
        if (last != null) {
            boolean falls = last.newestFirst || last.moment.isAfter(later);
            moment = (falls ? later.isBefore(last.moment) : !earlier.isAfter(last.moment)) ? later : earlier;
        }
        byLabel.put(label, new Last(moment, last != null && moment.isBefore(last.moment)));
        return Optional.of(moment);
    }
}
