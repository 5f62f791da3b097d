/**
 * Power flow and what builds on it. Start with {@link org.opf.powerflow.PowerFlow}; {@link
 * org.opf.powerflow.Screening} runs it after each of many outages, and {@link org.opf.powerflow.Sensitivities} gives
 * its linear factors.
 *
 * <p>Powers are in MW and MVAr unless a name says pu. Arrays have one entry for each row of the network's table,
 * switched-off rows included. Every class can be shared between threads.
 */
@NullMarked
package org.opf.powerflow;

import org.jspecify.annotations.NullMarked;
