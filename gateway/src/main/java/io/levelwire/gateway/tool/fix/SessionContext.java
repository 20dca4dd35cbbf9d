package io.levelwire.gateway.tool.fix;

import java.util.function.Consumer;

/** What all sessions share. Only the acceptor's thread uses it. */
record SessionContext(
        FixSettings settings,
        MessageReader reader,
        MessageWriter writer,
        SessionTable sessions,
        LevelBoard board,
        Consumer<String> log) {}
