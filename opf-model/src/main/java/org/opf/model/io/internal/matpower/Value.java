package org.opf.model.io.internal.matpower;

import java.util.List;

/** What a MATLAB variable can hold in a case file. */
sealed interface Value permits Matrix, Value.Text, Value.Texts {
    /** A string. */
    record Text(String text) implements Value {}

    /** A cell array, row after row. */
    record Texts(List<String> texts) implements Value {}
}
