package io.levelwire.gateway.runtime;

/** The alarms that the appliance raises about itself and its machine. Unlike the engine's, they are not journaled. */
public enum ApplianceAlarm {
    FEED_SILENT,
    DISK_FILLING,
    DISK_LOW,
    CLOCK_DRIFT,
    OUTPUTS_DROPPED,
    SNAPSHOT_FAILED,
    ARCHIVE_FAILED,
    TORN_TAIL,
    NO_LEADER,
    CONSOLE_ENDED,
    DRIVER_ERROR,
    DRIVER_LOST
}
