package io.levelwire.engine.pricing;

/**
 * The step from a tick to the publishing of its levels: a price calls this on each index that it may have moved.
 *
 * <p>It runs on the tick path, and must not allocate.
 */
public interface LevelChangeListener {
    /** Called when the live level or its flags may have changed. */
    void onLevelChange();

    /** Returns where its index's row of the {@code SeriesTable} begins. While that is steady, a plain trade calls nothing. */
    int row();
}
