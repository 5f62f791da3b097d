package org.opf.model.io.internal.document;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.opf.model.io.internal.CsvCells;

/**
 * Writes all tables of a document below one header. The first column says what each row is, so any CSV reader can load
 * the file and filter it, and one atomic move replaces all of it.
 */
public final class CsvSink implements Sink {
    static final String ELEMENT = "element";

    private final Map<String, Integer> columns = new LinkedHashMap<>();
    private final List<List<String>> rows = new ArrayList<>();
    private String element;

    private CsvSink(String element) {
        this.element = element;
    }

    /** The document's own fields make the first row, which is called {@code element}. */
    public static void write(Writer out, String element, Document document) throws IOException {
        CsvSink sink = new CsvSink(element);
        sink.startRow();
        document.writeTo(sink);
        out.append(String.join(",", sink.columns.keySet())).append('\n');
        for (List<String> row : sink.rows) {
            out.append(String.join(",", row))
                    .append(",".repeat(sink.columns.size() - row.size()))
                    .append('\n');
        }
    }

    private void put(String name, String cell) {
        columns.putIfAbsent(name, columns.size());
        int column = columns.getOrDefault(name, 0);
        List<String> row = rows.get(rows.size() - 1);
        while (row.size() <= column) row.add("");
        row.set(column, cell);
    }

    @Override
    public void text(String name, String value) {
        // A lone guard keeps an empty id apart from one that was left out.
        put(name, value.isEmpty() && name.equals("id") ? "'" : CsvCells.text(value));
    }

    @Override
    public void whole(String name, int value) {
        put(name, Integer.toString(value));
    }

    @Override
    public void flag(String name, boolean value) {
        put(name, Boolean.toString(value));
    }

    @Override
    public void number(String name, double value) {
        put(name, Double.isNaN(value) ? "NaN" : CsvCells.number(value));
    }

    @Override
    public void outcome(String name, double value) {
        put(name, Double.isFinite(value) ? CsvCells.number(value) : "");
    }

    @Override
    public void numbers(String name, double... values) {
        StringJoiner list = new StringJoiner(" ", "[", "]");
        for (double value : values) list.add(CsvCells.number(value));
        put(name, list.toString());
    }

    @Override
    public void startTable(String name, String rowName) {
        element = rowName;
    }

    @Override
    public void startRow() {
        rows.add(new ArrayList<>());
        put(ELEMENT, element);
    }

    @Override
    public void endRow() {}

    @Override
    public void endTable() {}
}
