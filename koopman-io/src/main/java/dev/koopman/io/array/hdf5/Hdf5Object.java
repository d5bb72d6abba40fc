package dev.koopman.io.array.hdf5;

import dev.koopman.io.array.Attributes;
import io.jhdf.AbstractNode;
import io.jhdf.Constants;
import io.jhdf.FractalHeap;
import io.jhdf.GroupSymbolTableNode;
import io.jhdf.LocalHeap;
import io.jhdf.SymbolTableEntry;
import io.jhdf.Utils;
import io.jhdf.api.Attribute;
import io.jhdf.api.NodeType;
import io.jhdf.btree.BTreeV1;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.LinkNameForIndexedGroupRecord;
import io.jhdf.dataset.NoParent;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.message.DataSpaceMessage;
import io.jhdf.object.message.LinkInfoMessage;
import io.jhdf.object.message.LinkMessage;
import io.jhdf.object.message.Message;
import io.jhdf.object.message.SymbolTableMessage;
import io.jhdf.storage.HdfBackingStorage;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A group or a dataset, named by its path. Unlike jHDF's group, it lists its members without opening them. */
final class Hdf5Object extends AbstractNode {
    /** The cache type of a symbol table's entry that is a soft link. */
    private static final int SOFT_LINK = 2;

    private final HdfBackingStorage file;

    Hdf5Object(HdfBackingStorage file, long address, String path) {
        super(file, address, path, NoParent.INSTANCE);
        this.file = file;
    }

    HdfBackingStorage file() {
        return file;
    }

    @Override
    public NodeType getType() {
        return message(DataSpaceMessage.class).isPresent() ? NodeType.DATASET : NodeType.GROUP;
    }

    <T extends Message> Optional<T> message(Class<T> kind) {
        return getHeader().getMessagesOfType(kind).stream().findFirst();
    }

    /** Returns the address of each member by its name. Soft links and links to other files are not followed. */
    Map<String, Long> members() {
        Map<String, Long> members = new LinkedHashMap<>();
        message(SymbolTableMessage.class).ifPresent(table -> {
            ByteBuffer names = new LocalHeap(file, table.getLocalHeapAddress()).getDataBuffer();
            for (long node :
                    BTreeV1.createGroupBTree(file, table.getBTreeAddress()).getChildAddresses()) {
                for (SymbolTableEntry entry : new GroupSymbolTableNode(file, node).getSymbolTableEntries()) {
                    if (entry.getCacheType() != SOFT_LINK) {
                        String member = Utils.readUntilNull(names.position(entry.getLinkNameOffset()));
                        members.put(member, entry.getObjectHeaderAddress());
                    }
                }
            }
        });
        message(LinkInfoMessage.class).stream()
                .flatMap(this::links)
                .filter(link -> link.getLinkType() == LinkMessage.LinkType.HARD)
                .forEachOrdered(link -> members.put(link.getLinkName(), link.getHardLinkAddress()));
        return members;
    }

    /** Returns the attributes that are numbers, or one text. */
    Attributes plainAttributes() {
        Map<String, String> texts = new HashMap<>();
        Map<String, List<Double>> numbers = new HashMap<>();
        Set<String> integers = new HashSet<>();
        getAttributes().forEach((key, attribute) -> {
            boolean integer = attribute.getDataType() instanceof FixedPoint;
            if (Hdf5Types.number(attribute.getDataType(), 0).isPresent()) {
                numbers.put(
                        key,
                        leaves(attribute)
                                .map(value -> ((Number) value).doubleValue())
                                .toList());
            } else if (Hdf5Types.isText(attribute.getDataType()) && attribute.getSize() == 1) {
                leaves(attribute)
                        .forEach(value -> texts.put(key, value.toString().trim()));
            }
            if (integer) {
                integers.add(key);
            }
        });
        return new Attributes(texts, numbers, integers);
    }

    /** Returns the values of an attribute in order, however they are nested, or none if there is no such attribute. */
    static Stream<Object> leaves(@Nullable Attribute attribute) {
        return attribute == null || attribute.isEmpty() ? Stream.empty() : flattened(attribute.getData());
    }

    private static Stream<Object> flattened(@Nullable Object value) {
        return value != null && value.getClass().isArray()
                ? IntStream.range(0, Array.getLength(value)).boxed().flatMap(i -> flattened(Array.get(value, i)))
                : Stream.ofNullable(value);
    }

    /** A few links are kept in the header, and many in a heap. */
    private Stream<LinkMessage> links(LinkInfoMessage info) {
        if (info.getBTreeNameIndexAddress() == Constants.UNDEFINED_ADDRESS) {
            return getHeader().getMessagesOfType(LinkMessage.class).stream();
        }
        FractalHeap heap = new FractalHeap(file, info.getFractalHeapAddress());
        return new BTreeV2<LinkNameForIndexedGroupRecord>(file, info.getBTreeNameIndexAddress())
                .getRecords().stream()
                        .map(link -> LinkMessage.fromBuffer(heap.getId(link.getId()), file.getSuperblock()));
    }
}
