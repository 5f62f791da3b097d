package org.opf.model.io.internal.raw;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.opf.model.Branch;
import org.opf.model.Bus;
import org.opf.model.Network;
import org.opf.model.io.internal.Report;

/** The network so far, which the readers of all sections add to. */
final class Context {
    /** A bus, which stays open because later sections add loads and shunts to it. */
    static final class Node {
        final int line;
        Bus bus;

        Node(int line, Bus bus) {
            this.line = line;
            this.bus = bus;
        }
    }

    private record Tally(int firstLine, int count) {}

    final int version;
    final double baseMva;
    final Network.Builder network = Network.builder();
    private final List<Node> nodes = new ArrayList<>();
    private final Map<Integer, Node> nodeOfBus = new HashMap<>();
    private final Map<String, Tally> warnings = new LinkedHashMap<>();
    private int highestBus;
    private int branches;

    Context(int version, double baseMva) {
        this.version = version;
        this.baseMva = baseMva;
    }

    void add(Line line, Bus bus) {
        Node node = new Node(line.number, bus);
        nodes.add(node);
        nodeOfBus.putIfAbsent(bus.id(), node);
        highestBus = Math.max(highestBus, bus.id());
    }

    int unusedBusId() {
        return highestBus + 1;
    }

    /** The bus that a field names; after a fault, a stand-in. */
    Node node(Line line, int field, String name) {
        int id = line.bus(field, name);
        Node node = nodeOfBus.get(id);
        if (node != null) return node;
        if (line.isNumber(field)) line.fault("unknown bus " + id);
        return new Node(line.number, Bus.builder(id).baseKv(1).build());
    }

    /** Adds a branch with the next row number as its id. */
    void add(Line line, Branch.Builder branch) {
        network.sourceLine(line.number)
                .add(branch.id(Integer.toString(++branches)).build());
    }

    /** A warning is given once, with its first line and a count. */
    void warn(int line, String message) {
        warnings.merge(message, new Tally(line, 1), (old, one) -> new Tally(old.firstLine, old.count + 1));
    }

    Network build(String name, Report report) {
        for (Node node : nodes) network.sourceLine(node.line).add(node.bus);
        warnings.forEach((message, tally) ->
                report.warn(tally.firstLine, message + (tally.count > 1 ? " (" + tally.count + " times)" : "")));
        return report.build(network.name(name).baseMva(baseMva));
    }
}
