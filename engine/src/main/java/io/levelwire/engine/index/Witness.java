package io.levelwire.engine.index;

/** Sees an index at its closes, which one input can run through by the dozen. It must change nothing. */
public interface Witness {
    /** Sees an official close. */
    void onClose(Anatomy close);

    /** Sees what the night's work has made of it. */
    void afterClose(Anatomy overnight);
}
