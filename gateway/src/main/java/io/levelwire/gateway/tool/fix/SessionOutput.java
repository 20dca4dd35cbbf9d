package io.levelwire.gateway.tool.fix;

/** Numbers and sends a session's messages. */
interface SessionOutput {
    /** Starts the next message. */
    MessageWriter begin(char type);

    /** Sends the message that was begun. */
    void send();
}
