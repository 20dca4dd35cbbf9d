package io.levelwire.engine.version;

/**
 * Every difference between two versions of the rules. An engine under an earlier version keeps the earlier behaviour,
 * right or wrong, because its journal is the record of what was published.
 *
 * <p>A change to any output for the same inputs needs an entry here, and so does a new enum value in an input. Once a
 * version is released, further entries take the next.
 */
public enum RuleChange {
    /** Answers to operators say that a calendar is "closed", where they said "shut". */
    CALENDARS_ARE_CLOSED(2),

    /** GBX, ZAC and ILA convert as hundredths of GBP, ZAR and ILS. They used to need fixings of their own. */
    MINOR_CURRENCIES(2),

    /** A share's trade at 0 is no news, and its bid or ask at 0 withdraws that side. They used to be prices. */
    ZERO_IS_NO_PRICE(2),

    /** A hedge's forward meets the spot rate on the month's last business day. It used to run to the last calendar day. */
    HEDGES_RUN_TO_THE_LAST_CLOSE(2),
    /** A supply that is older than the month for which it is read flags the levels that it weighs in. */
    OLD_SUPPLIES_ARE_STALE(2),
    /**
     * A load changes a calendar's hours on every day that has not begun, where it needed a week's notice.
     */
    HOURS_ARE_LOADED(2),
    /** A load changes an index's name, hours and cadence from a day that has not begun. It used to be refused. */
    DEFINITIONS_ARE_AMENDED(2),
    /** A correction can replace a composition, and a load passes over what a correction has replaced. */
    CORRECTIONS_STAND(2),
    /**
     * A day that is built anew carries the fixings that are now on file, and centres a band that has had no price on the carried
     * one. It used to keep those from before a correction or a late action.
     */
    REBUILDS_RENEW_CARRIED_PRICES(2),

    /** The preliminary close of a TWAP index is on the window's means. It used to be on the last trades. */
    PRELIMINARY_CLOSE_ON_TWAP(2),

    /** Where a day's events are combined, splits multiply the shares. They used to add up as bonus shares do. */
    SPLITS_MULTIPLY(2),

    /** The action {@code RENAME} changes a constituent's symbol. It used to be unknown. */
    SYMBOLS_CHANGE(2),

    /** An index may follow the bid or the ask, and a futures index has a price rule. They used to be unknown. */
    BID_AND_ASK_LEVELS(2),

    /** A load warns of a listing that moves a constituent from a country with a withholding rate to one without. */
    LOST_TAX_WARNS(2),
    /** A feed may send {@code BookStatus} and {@code Bust}. They used to be unknown. */
    FEEDS_REPORT_BOOKS_AND_BUSTS(2),

    /** The state counts the refusals of control inputs apart, so that a feed does not take them for its own. */
    CONTROL_REFUSALS_ARE_COUNTED(2),

    /** An equity index that ends lets go of its basket. That used to stay in the state for good. */
    ENDED_INDICES_HOLD_NOTHING(2),

    /** The state has compositions in a form of its own. It used to have their messages, which are seven times as long. */
    COMPOSITIONS_ARE_COMPACT(2),

    /** The engine takes 500,000 indices, where it took 200,000. */
    MORE_INDICES(2),

    /** An {@code EndOfDay} that is sent again, with time where it left it, does nothing. It used to end the next day too. */
    END_OF_DAY_ONCE(2),

    /** The input {@code Outage} flags the day's prices. A restart used to leave them live. */
    OUTAGES_ARE_FLAGGED(2),

    /**
     * A tick that comes after it was given up applies, unless it has been replaced. It used to count as a duplicate. And
     * the loss of a tick flags the prices of earlier ones that came out of order while it was missing.
     */
    LATE_TICKS_APPLY(2),

    /** A lost tick that may have been a forward rate's flags the level, as that of any other rate does. */
    FORWARDS_HAVE_GAPS(2),

    /** In wall time a tick that was stamped over a minute ago is as old as its stamp. It used to be as old as its arrival. */
    OLD_TICKS_ARE_STALE(2),

    /** The alarms of a hold and its release no longer hold the operator's name and reason. */
    OPERATORS_ARE_NOT_NAMED(2),

    /**
     * An alarm and the status name the prices that closes await, a load warns of constituents that have never had one,
     * and the alarm of a flagged close says how much of it was carried.
     */
    MISSING_PRICES_ARE_NAMED(2),

    /** The answer to an override gives the indices' moves and warns of an implausible price, or refuses it if asked. */
    OVERRIDES_ARE_CHECKED(2),

    /**
     * Where cycles go in slices, so do closes and day starts once the folder is loaded. An upgrade to this turns slices
     * on if they were off, as they were on a cluster.
     */
    CLOSES_IN_SLICES(2),

    /**
     * A load takes an index whose base date has closed, with the state that its past has left. Compositions and actions from
     * before a running index's first composition are filed, where they were too late.
     */
    INDICES_ARE_LAUNCHED(2),

    /** A load or a correction may come in pieces, and then goes in slices, as does the rebuilding of many indices' day. Their commands used to be unknown. */
    LOADS_IN_PIECES(2);

    /** The first version of the rules that has this change. */
    final int since;

    RuleChange(int since) {
        this.since = since;
    }
}
