package org.opf.model.io.internal.matpower;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** MATPOWER's named column numbers and codes, in the order in which its idx_* functions return them. */
final class Constants {
    // A name without a number has that of the name before it, plus one.
    private static final Map<String, String> FUNCTIONS = Map.of(
            "idx_bus",
            "PQ=1 PV REF NONE BUS_I=1 BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN LAM_P LAM_Q"
                    + " MU_VMAX MU_VMIN",
            "idx_brch",
            "F_BUS=1 T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS PF=14 QF PT QT MU_SF MU_ST"
                    + " ANGMIN=12 ANGMAX MU_ANGMIN=20 MU_ANGMAX",
            "idx_gen",
            "GEN_BUS=1 PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN MU_PMAX=22 MU_PMIN MU_QMAX MU_QMIN PC1=11 PC2"
                    + " QC1MIN QC1MAX QC2MIN QC2MAX RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF",
            "idx_cost",
            "PW_LINEAR=1 POLYNOMIAL MODEL=1 STARTUP SHUTDOWN NCOST COST",
            "idx_ct",
            "CT_LABEL=1 CT_PROB CT_TABLE CT_TBUS=1 CT_TGEN CT_TBRCH CT_TAREABUS CT_TAREAGEN CT_TAREABRCH CT_ROW=4"
                    + " CT_COL CT_CHGTYPE CT_REP=1 CT_REL CT_ADD CT_NEWVAL=7 CT_TLOAD=7 CT_TAREALOAD CT_LOAD_ALL_PQ=1"
                    + " CT_LOAD_FIX_PQ CT_LOAD_DIS_PQ CT_LOAD_ALL_P CT_LOAD_FIX_P CT_LOAD_DIS_P CT_TGENCOST=9"
                    + " CT_TAREAGENCOST CT_MODCOST_F=-1 CT_MODCOST_X=-2");

    private Constants() {}

    /** What one of the functions returns, or null if there is no such function. */
    static int @Nullable [] returnedBy(String function) {
        String list = FUNCTIONS.get(function);
        return list == null ? null : values(list.split(" ", -1));
    }

    /** What {@code define_constants} defines. */
    static Map<String, Integer> all() {
        Map<String, Integer> all = new HashMap<>();
        for (String list : FUNCTIONS.values()) {
            String[] entries = list.split(" ", -1);
            int[] values = values(entries);
            for (int k = 0; k < entries.length; k++) all.put(entries[k].split("=", -1)[0], values[k]);
        }
        return all;
    }

    private static int[] values(String[] entries) {
        int[] values = new int[entries.length];
        for (int k = 0; k < entries.length; k++) {
            int equals = entries[k].indexOf('=');
            values[k] = equals < 0 ? values[k - 1] + 1 : Integer.parseInt(entries[k].substring(equals + 1));
        }
        return values;
    }
}
