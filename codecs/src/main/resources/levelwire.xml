<?xml version="1.0" encoding="UTF-8"?>
<!--
  Every message that enters or leaves the Levelwire engine.

  Template ids: 1-19 market data, 20-39 reference data and control, 40-99 index definitions, 100-199 outputs, 200 and up a cluster's.
  The schema grows only by SBE's extension rules: new messages, new enum values, and new fields at the end of a block.
-->
<sbe:messageSchema xmlns:sbe="http://fixprotocol.io/2016/sbe" package="io.levelwire.codecs.sbe" id="7652" version="1"
                   byteOrder="littleEndian">
  <types>
    <composite name="messageHeader">
      <type name="blockLength" primitiveType="uint16"/>
      <type name="templateId" primitiveType="uint16"/>
      <type name="schemaId" primitiveType="uint16"/>
      <type name="version" primitiveType="uint16"/>
    </composite>
    <composite name="groupSizeEncoding">
      <type name="blockLength" primitiveType="uint16"/>
      <type name="numInGroup" primitiveType="uint16"/>
    </composite>
    <composite name="Text">
      <type name="length" primitiveType="uint16"/>
      <type name="varData" primitiveType="uint8" length="0" characterEncoding="UTF-8"/>
    </composite>
    <composite name="Nested" description="Another message with its header, so that it can grow by itself">
      <type name="length" primitiveType="uint16"/>
      <type name="varData" primitiveType="uint8" length="0"/>
    </composite>
    <composite name="Bulk" description="Other messages, each after its length as a uint32">
      <type name="length" primitiveType="uint32" maxValue="512000000"/>
      <type name="varData" primitiveType="uint8" length="0"/>
    </composite>
    <composite name="State" description="Engine state, laid out as in a snapshot">
      <type name="length" primitiveType="uint32" maxValue="512000000"/>
      <type name="varData" primitiveType="uint8" length="0"/>
    </composite>

    <type name="Time" primitiveType="int64" description="Nanoseconds since 1970-01-01T00:00Z"/>
    <type name="Date" primitiveType="int32" description="Days since 1970-01-01"/>
    <type name="Key" primitiveType="int64" description="64-bit FNV-1a of a symbol or index id, in upper case UTF-8"/>
    <type name="Price" primitiveType="int64" description="In units of 1e-8. Null is no news; null + 1 withdraws a side"/>
    <type name="Rate" primitiveType="int64" description="In units of 1e-12. Null is no news; null + 1 withdraws a side"/>
    <type name="Source" primitiveType="uint8" description="From 1; the A and B lines of a feed share one. 0 is unnumbered"/>
    <type name="SourceSequence" primitiveType="int64" description="Counts a source's ticks from 1"/>
    <type name="Share" primitiveType="uint16" description="In units of 0.01%"/>
    <type name="Places" primitiveType="int8" description="Decimal places to round to, half up; -1 for no rounding"/>
    <type name="Symbol" primitiveType="char" length="32" characterEncoding="UTF-8"/>
    <type name="Name" primitiveType="char" length="64" characterEncoding="UTF-8"/>
    <type name="Title" primitiveType="char" length="128" characterEncoding="UTF-8"/>
    <type name="Code" primitiveType="char" length="4" characterEncoding="UTF-8" description="A currency or a country"/>

    <composite name="Decimal" description="A 128-bit two's complement mantissa times 10^exponent. The least exponent is null">
      <type name="low" primitiveType="uint64"/>
      <type name="high" primitiveType="int64"/>
      <type name="exponent" primitiveType="int16" presence="optional"/>
    </composite>

    <enum name="Bool" encodingType="uint8">
      <validValue name="FALSE">0</validValue>
      <validValue name="TRUE">1</validValue>
    </enum>
    <enum name="TimeSource" encodingType="uint8">
      <validValue name="FEED" description="Market data moves the engine's time">0</validValue>
      <validValue name="WALL" description="Only the appliance's Clock messages move it">1</validValue>
    </enum>
    <enum name="Rounding" encodingType="uint8">
      <validValue name="HALF_UP">0</validValue>
      <validValue name="DOWN">1</validValue>
    </enum>
    <enum name="PriceRule" encodingType="uint8">
      <validValue name="LAST">0</validValue>
      <validValue name="MID">1</validValue>
      <validValue name="LAST_OR_MID">2</validValue>
      <validValue name="BID" sinceVersion="1">3</validValue>
      <validValue name="ASK" sinceVersion="1">4</validValue>
    </enum>
    <enum name="EquityReturn" encodingType="uint8">
      <validValue name="PRICE">0</validValue>
      <validValue name="NET">1</validValue>
      <validValue name="GROSS">2</validValue>
    </enum>
    <enum name="ActionType" encodingType="uint8">
      <validValue name="DIVIDEND">0</validValue>
      <validValue name="SPECIAL_DIVIDEND">1</validValue>
      <validValue name="SPLIT">2</validValue>
      <validValue name="STOCK_DIVIDEND">3</validValue>
      <validValue name="TREASURY_DIVIDEND">4</validValue>
      <validValue name="RIGHTS">5</validValue>
      <validValue name="BUYBACK">6</validValue>
      <validValue name="SPIN_OFF">7</validValue>
      <validValue name="SHARES">8</validValue>
      <validValue name="FREE_FLOAT">9</validValue>
      <validValue name="DELETE">10</validValue>
      <validValue name="DELISTING">11</validValue>
      <validValue name="NATIONALISATION">12</validValue>
      <validValue name="INSOLVENCY">13</validValue>
      <validValue name="MERGER">14</validValue>
      <validValue name="DIVIDEND_CORRECTION">15</validValue>
      <validValue name="RENAME" sinceVersion="1">16</validValue>
    </enum>
    <enum name="Side" encodingType="uint8">
      <validValue name="CLOSING" description="The basket that priced a close">0</validValue>
      <validValue name="OPENING" description="The basket of the next day, at adjusted prices">1</validValue>
    </enum>
    <enum name="ExpiryRule" encodingType="uint8">
      <validValue name="THIRD_FRIDAY">0</validValue>
      <validValue name="BEFORE_THIRD_WEDNESDAY">1</validValue>
      <validValue name="LAST_FRIDAY">2</validValue>
      <validValue name="VIX" sinceVersion="1" description="30 days before the next month's third Friday">3</validValue>
      <validValue name="LISTED" sinceVersion="1" description="No rule: each contract's Listing gives its last trading day">4</validValue>
    </enum>
    <enum name="RollKind" encodingType="uint8">
      <validValue name="STEPS">0</validValue>
      <validValue name="DAILY">1</validValue>
      <validValue name="NONE">2</validValue>
    </enum>
    <enum name="RateConvention" encodingType="uint8">
      <validValue name="TBILL">0</validValue>
      <validValue name="ACT360">1</validValue>
      <validValue name="CDI">2</validValue>
    </enum>
    <enum name="Status" encodingType="uint8">
      <validValue name="LIVE">0</validValue>
      <validValue name="INDICATIVE" description="The flags say which input is not current">1</validValue>
      <validValue name="HELD" description="The value repeats an earlier one">2</validValue>
      <validValue name="PRELIMINARY_CLOSE">3</validValue>
      <validValue name="CLOSE">4</validValue>
      <validValue name="CORRECTED">5</validValue>
      <validValue name="ENDED" description="The index publishes nothing after this">6</validValue>
    </enum>
    <set name="Flags" encodingType="uint16">
      <choice name="carried" description="A price or FX rate is carried from an earlier day">0</choice>
      <choice name="stale" description="A price, FX rate or interest rate is older than the index's age limit">1</choice>
      <choice name="outOfRange" description="The level does not fit the wire, or is not above zero">2</choice>
      <choice name="gap" description="Ticks are missing, and may have been for an instrument in this level">3</choice>
      <choice name="held" description="An operator holds this index or its underlying">4</choice>
      <choice name="suspect" description="A price outside the band was set aside">5</choice>
      <choice name="halted" description="A member is halted">6</choice>
      <choice name="overridden" description="An operator has set a member's price">7</choice>
      <choice name="outage" sinceVersion="1" description="A price is from before the appliance was down, and ticks may have been lost">8</choice>
    </set>
    <enum name="CommandKind" encodingType="uint8">
      <validValue name="STATUS">0</validValue>
      <validValue name="LOAD">1</validValue>
      <validValue name="CANCEL">2</validValue>
      <validValue name="HOLD">3</validValue>
      <validValue name="RELEASE">4</validValue>
      <validValue name="RETIRE">5</validValue>
      <validValue name="OVERRIDE">6</validValue>
      <validValue name="CLEAR">7</validValue>
      <validValue name="BUST">8</validValue>
      <validValue name="HALT">9</validValue>
      <validValue name="RESUME">10</validValue>
      <validValue name="DISRUPT">11</validValue>
      <validValue name="CLOSURE">12</validValue>
      <validValue name="RESET_SOURCE">13</validValue>
      <validValue name="SNAPSHOT">14</validValue>
      <validValue name="SKIP">15</validValue>
      <validValue name="CORRECT">16</validValue>
      <validValue name="COMPARE" sinceVersion="1" description="Asks which of a load's inputs are on file, by their digests">17</validValue>
      <validValue name="PIECE" sinceVersion="1" description="Part of the inputs of a later LOAD or CORRECT with the same subject">18</validValue>
      <validValue name="PROGRESS" sinceVersion="1" description="Asks for the outcome of a load that came in pieces">19</validValue>
    </enum>
    <enum name="BookState" encodingType="uint8" sinceVersion="1">
      <validValue name="UNKNOWN" description="The feed has lost packets that may concern the instrument">0</validValue>
      <validValue name="REBUILT" description="Its book is known again, but a trade may have been lost">1</validValue>
      <validValue name="INTACT" description="Nothing of it was lost, or all has been recovered">2</validValue>
    </enum>
    <enum name="RetransmitOutcome" encodingType="uint8" sinceVersion="1">
      <validValue name="SENT" description="As many of the outputs as one answer holds have been sent, which may be none">0</validValue>
      <validValue name="BAD_RANGE" description="The first number is below 1, or the count is not from 1 to 10,000">1</validValue>
      <validValue name="AHEAD" description="The output before the first has not been published">2</validValue>
      <validValue name="ARCHIVED" description="The journal no longer has the first">3</validValue>
      <validValue name="TOO_FREQUENT" description="Ask again later">4</validValue>
      <validValue name="OTHER_RUN" description="The journal is that of another run">5</validValue>
      <validValue name="UNREADABLE" description="The journal cannot be read there">6</validValue>
    </enum>
    <enum name="BasketOutcome" encodingType="uint8" sinceVersion="1">
      <validValue name="PART" description="Some of the basket's bytes. More of this answer follow">0</validValue>
      <validValue name="LAST_PART" description="The last bytes of this answer. Ask for the rest, if there is any">1</validValue>
      <validValue name="PENDING" description="The appliance is reading its journal. Ask again">2</validValue>
      <validValue name="TOO_FREQUENT" description="Ask again later">3</validValue>
      <validValue name="EXPIRED" description="That basket is no longer kept, or has no such start. Begin again">4</validValue>
      <validValue name="UNKNOWN_INDEX">5</validValue>
      <validValue name="NO_LEVEL" description="The index has had no close yet, or has ended">6</validValue>
      <validValue name="WITHHELD" description="The index does not publish its composition">7</validValue>
      <validValue name="TOO_LARGE">8</validValue>
      <validValue name="UNAVAILABLE" description="The appliance cannot serve baskets">9</validValue>
    </enum>
    <enum name="BasketKind" encodingType="uint8" sinceVersion="1">
      <validValue name="EQUITY">0</validValue>
      <validValue name="FUTURES">1</validValue>
      <validValue name="DERIVED">2</validValue>
    </enum>
    <enum name="EnvelopeKind" encodingType="uint8">
      <validValue name="MARKET" description="Whole market data messages">0</validValue>
      <validValue name="PART" description="A piece of what the next COMMAND or FOLDER ends">1</validValue>
      <validValue name="COMMAND" description="An OperatorCommand">2</validValue>
      <validValue name="FOLDER" description="A run's first inputs, from a node. Only the first to arrive counts">3</validValue>
      <validValue name="PUBLISHED" description="From the leader, an int64: the outputs up to this number have left. Since version 1 a byte follows: 1 while a close has to wait for subscribers">4</validValue>
      <validValue name="NODE_VERSION" sinceVersion="1" description="From a node, three int32: its id, and the rules and schema of its release">5</validValue>
      <validValue name="UPGRADE" sinceVersion="1" description="From the leader, an Upgrade to a version that every node has">6</validValue>
    </enum>
    <enum name="AlarmKind" encodingType="uint8">
      <validValue name="HOLD">0</validValue>
      <validValue name="HOLD_ENDED">1</validValue>
      <validValue name="PRICE_BAND">2</validValue>
      <validValue name="FEED_GAP">3</validValue>
      <validValue name="SOURCE_BEHIND">4</validValue>
      <validValue name="CLOSE_ON_OLD_INPUTS">5</validValue>
      <validValue name="OLD_TICKS" sinceVersion="1">6</validValue>
      <validValue name="CLOSE_AWAITS_PRICES" sinceVersion="1">10</validValue>
    </enum>
    <enum name="Trigger" encodingType="uint8">
      <validValue name="POINT" description="A calculation point">0</validValue>
      <validValue name="CHANGE" description="The rounded level changed">1</validValue>
      <validValue name="STATUS" description="Only the status or the flags changed">2</validValue>
    </enum>
    <enum name="RefusalReason" encodingType="uint8">
      <validValue name="MALFORMED" description="Truncated, or not what its header says">0</validValue>
      <validValue name="OVERSIZED">1</validValue>
      <validValue name="UNKNOWN_MESSAGE" description="Another schema, or a template that this channel does not carry">2</validValue>
      <validValue name="OUT_OF_RANGE" description="A time, price or other number that cannot be right">3</validValue>
      <validValue name="INCONSISTENT" description="At odds with an earlier input">4</validValue>
      <validValue name="TOO_LATE" description="Its day has been calculated">5</validValue>
      <validValue name="NO_PRICE">6</validValue>
      <validValue name="OUTSIDE_CALENDAR">7</validValue>
      <validValue name="LIMIT" description="More instruments, indices or members than the engine takes">8</validValue>
    </enum>

    <composite name="InterestRate" description="An interest rate as an index reads it. An empty symbol is none">
      <ref name="symbol" type="Symbol"/>
      <type name="lagDays" primitiveType="uint8"/>
      <type name="maxAgeDays" primitiveType="uint8"/>
      <ref name="perBusinessDay" type="Bool"/>
    </composite>
    <composite name="CurrencyPair">
      <ref name="base" type="Code"/>
      <ref name="quote" type="Code"/>
      <ref name="fixing" type="Symbol"/>
    </composite>

    <composite name="DayRange" description="Of the levels published in a trading day, scaled as the level. Null before the first">
      <type name="open" primitiveType="int64" presence="optional"/>
      <type name="high" primitiveType="int64" presence="optional"/>
      <type name="low" primitiveType="int64" presence="optional"/>
      <type name="change" primitiveType="int64" presence="optional" description="From the previous official close"/>
    </composite>
    <composite name="Stamp" description="The first field of every output">
      <type name="sequence" primitiveType="int64" description="Counts outputs from 1, without gaps"/>
      <type name="input" primitiveType="int64" description="The input that caused this output, counted from 1"/>
      <type name="time" primitiveType="int64" description="The engine's time, in nanoseconds since 1970"/>
      <type name="run" primitiveType="int32" description="From Start. The sequence begins anew when this changes"/>
      <type name="partition" primitiveType="uint8" description="From 1. Each partition has a run and a sequence of its own"/>
      <type name="partitions" primitiveType="uint8" description="1 unless the indices are split over appliances"/>
    </composite>
  </types>

  <!-- Market data -->

  <sbe:message name="Trade" id="1">
    <field name="time" id="1" type="Time"/>
    <field name="instrument" id="2" type="Key"/>
    <field name="price" id="3" type="Price"/>
    <field name="sequence" id="20" type="SourceSequence"/>
    <field name="source" id="21" type="Source"/>
  </sbe:message>

  <sbe:message name="Quote" id="2" description="The top of the book. Both sides apply together">
    <field name="time" id="1" type="Time"/>
    <field name="instrument" id="2" type="Key"/>
    <field name="bid" id="3" type="Price" presence="optional"/>
    <field name="ask" id="4" type="Price" presence="optional"/>
    <field name="sequence" id="20" type="SourceSequence"/>
    <field name="source" id="21" type="Source"/>
  </sbe:message>

  <sbe:message name="FxRate" id="3" description="The live rate is last if given, else the book's midpoint">
    <field name="time" id="1" type="Time"/>
    <field name="pair" id="2" type="Key" description="USD/BRL is BRL per USD"/>
    <field name="last" id="3" type="Rate" presence="optional"/>
    <field name="bid" id="4" type="Rate" presence="optional"/>
    <field name="ask" id="5" type="Rate" presence="optional"/>
    <field name="sequence" id="20" type="SourceSequence"/>
    <field name="source" id="21" type="Source"/>
  </sbe:message>

  <sbe:message name="Closes" id="4" description="Closing and settlement prices, FX fixings and interest rates">
    <field name="date" id="1" type="Date"/>
    <group name="prices" id="2">
      <field name="symbol" id="3" type="Symbol"/>
      <field name="price" id="4" type="Decimal"/>
    </group>
  </sbe:message>

  <sbe:message name="Clock" id="5" description="Moves time on. From a feed it counts in feed time only">
    <field name="time" id="1" type="Time"/>
    <field name="history" id="2" type="Bool" description="Days without ticks pass without calculation points"/>
  </sbe:message>

  <sbe:message name="EndOfDay" id="6" description="In feed time, runs the clock to the cut-off of each day in progress">
    <field name="date" id="1" type="Date" presence="optional" description="And to the cut-off of this date, unless it is null"/>
  </sbe:message>

  <sbe:message name="Halt" id="7" description="Trading in an instrument stops or resumes">
    <field name="time" id="1" type="Time"/>
    <field name="instrument" id="2" type="Key"/>
    <field name="halted" id="3" type="Bool"/>
    <field name="sequence" id="20" type="SourceSequence"/>
    <field name="source" id="21" type="Source"/>
  </sbe:message>

  <sbe:message name="BookStatus" id="8" sinceVersion="1" description="A gap in an exchange's own packets begins or ends for an instrument">
    <field name="time" id="1" type="Time"/>
    <field name="instrument" id="2" type="Key"/>
    <field name="state" id="3" type="BookState"/>
    <field name="sequence" id="20" type="SourceSequence"/>
    <field name="source" id="21" type="Source"/>
  </sbe:message>

  <sbe:message name="Bust" id="9" sinceVersion="1" description="The exchange takes back an instrument's latest trade, which has this price">
    <field name="time" id="1" type="Time"/>
    <field name="instrument" id="2" type="Key"/>
    <field name="price" id="3" type="Price"/>
    <field name="sequence" id="20" type="SourceSequence"/>
    <field name="source" id="21" type="Source"/>
  </sbe:message>

  <!-- Reference data and control -->

  <sbe:message name="Start" id="20" description="The first input of a journal">
    <field name="run" id="1" type="int32"/>
    <field name="timeSource" id="2" type="TimeSource"/>
    <field name="maxJumpNs" id="3" type="int64" description="How far one message may move feed time; 0 trusts the feed"/>
    <field name="maxLagNs" id="4" type="int64" description="How far a tick may be behind the engine's time; 0 for any"/>
    <field name="partition" id="5" type="uint8" description="From 1"/>
    <field name="partitions" id="6" type="uint8"/>
    <field name="sliceLevels" id="7" type="uint16" description="A point of more levels goes on with each Clock; 0 for all at once"/>
    <field name="rulesVersion" id="8" type="uint16" presence="optional" sinceVersion="1" description="Null or 0 for the first"/>
    <field name="schemaVersion" id="9" type="uint16" presence="optional" sinceVersion="1" description="Of what the engine reads and writes"/>
  </sbe:message>

  <sbe:message name="Calendar" id="21" description="Saturdays and Sundays are closed unless they are listed">
    <field name="name" id="1" type="Name"/>
    <field name="first" id="2" type="Date"/>
    <field name="last" id="3" type="Date"/>
    <group name="closed" id="4">
      <field name="date" id="5" type="Date"/>
    </group>
    <group name="halfDays" id="6">
      <field name="date" id="7" type="Date"/>
      <field name="closeSecond" id="8" type="int32" description="Second of the day in the index's time zone"/>
    </group>
    <group name="unscheduled" id="9" description="Closed at short notice. Rolls and expiries still count these days">
      <field name="date" id="10" type="Date"/>
    </group>
    <group name="openWeekends" id="11" sinceVersion="1" description="The Saturdays and Sundays with trading">
      <field name="date" id="12" type="Date"/>
    </group>
    <group name="earlyCloses" id="13" sinceVersion="1" description="These go before halfDays">
      <field name="date" id="14" type="Date"/>
      <field name="utcSecond" id="15" type="int32" description="Counted from 00:00 UTC on the date"/>
    </group>
    <group name="lateOpens" id="16" sinceVersion="1">
      <field name="date" id="17" type="Date"/>
      <field name="utcSecond" id="18" type="int32"/>
    </group>
    <group name="regularHours" id="19" sinceVersion="1" description="Each holds until the next. Two zeros are no hours">
      <field name="from" id="20" type="Date"/>
      <field name="openUtcSecond" id="21" type="int32"/>
      <field name="closeUtcSecond" id="22" type="int32"/>
    </group>
  </sbe:message>

  <sbe:message name="TimeZone" id="22">
    <field name="name" id="1" type="Name"/>
    <field name="firstOffsetSeconds" id="2" type="int32"/>
    <group name="changes" id="3">
      <field name="epochSecond" id="4" type="int64"/>
      <field name="offsetSeconds" id="5" type="int32"/>
    </group>
  </sbe:message>

  <sbe:message name="Listing" id="23" description="What is known of an instrument. Empty fields are unknown">
    <field name="symbol" id="1" type="Symbol"/>
    <field name="currency" id="2" type="Code"/>
    <field name="country" id="3" type="Code"/>
    <field name="lastTrade" id="4" type="Date" presence="optional"/>
  </sbe:message>

  <sbe:message name="Composition" id="24" description="A whole basket, in force from the close of its date">
    <field name="basket" id="1" type="Name"/>
    <field name="date" id="2" type="Date"/>
    <field name="byWeight" id="3" type="Bool"/>
    <field name="asOf" id="9" type="Date" presence="optional" description="Actions after this date apply to it"/>
    <field name="keepsIndexShares" id="10" type="Bool" presence="optional" sinceVersion="1" description="Cap factors offset its shares and free floats, so that the index shares in force stay"/>
    <group name="members" id="4">
      <field name="symbol" id="5" type="Symbol"/>
      <field name="amount" id="6" type="Decimal" description="Shares, or the weight"/>
      <field name="freeFloat" id="7" type="Decimal"/>
      <field name="capFactor" id="8" type="Decimal"/>
    </group>
  </sbe:message>

  <sbe:message name="Action" id="25" description="A corporate action">
    <field name="exDate" id="1" type="Date"/>
    <field name="symbol" id="2" type="Symbol"/>
    <field name="kind" id="3" type="ActionType"/>
    <field name="id" id="4" type="Name" description="A second action with the same id is the same event"/>
    <field name="basket" id="5" type="Name" description="Empty for every basket"/>
    <field name="amount" id="6" type="Decimal" presence="optional"/>
    <field name="tax" id="7" type="Decimal" presence="optional"/>
    <field name="held" id="8" type="Decimal" presence="optional"/>
    <field name="received" id="9" type="Decimal" presence="optional" description="New shares for every held"/>
    <field name="price" id="10" type="Decimal" presence="optional"/>
    <field name="other" id="11" type="Symbol"/>
    <field name="eligible" id="12" type="Bool" presence="optional" description="Whether the other company qualifies; null if not said"/>
    <field name="franked" id="13" type="Decimal" presence="optional" description="The part of a dividend that is free of tax"/>
    <field name="corrects" id="14" type="Date" presence="optional" description="The ex-date of the dividend that this corrects"/>
    <field name="currency" id="15" type="Code" presence="optional" sinceVersion="1" description="Of amount and price. Empty for the instrument's"/>
    <field name="fromMerger" id="16" type="Bool" presence="optional" sinceVersion="1" description="Whether a new share count results from a merger, and so is never deferred"/>
  </sbe:message>

  <sbe:message name="Loaded" id="26" description="Ends the loading of a folder"/>

  <sbe:message name="Disruption" id="27" description="A day on which no roll step is taken">
    <field name="date" id="1" type="Date"/>
    <field name="symbol" id="2" type="Symbol" description="A root or a contract"/>
  </sbe:message>

  <sbe:message name="OperatorCommand" id="28" description="The one message of the control channel">
    <field name="request" id="1" type="int64" description="Comes back in the Acknowledgement"/>
    <field name="kind" id="2" type="CommandKind"/>
    <field name="sender" id="3" type="Name"/>
    <field name="reason" id="4" type="Title"/>
    <field name="subject" id="5" type="Name" description="An index, a symbol or a calendar"/>
    <field name="date" id="6" type="Date" presence="optional"/>
    <field name="number" id="7" type="int64" description="A Price, a source or an input"/>
    <field name="dryRun" id="8" type="Bool"/>
    <field name="onlyIfPlausible" id="10" type="Bool" presence="optional" sinceVersion="1" description="An implausible override is refused, where it would be warned of"/>
    <data name="inputs" id="9" type="Bulk"/>
  </sbe:message>

  <sbe:message name="Correction" id="29" description="First in a CORRECT command. The corrected inputs follow it, for the record">
    <field name="basis" id="1" type="int64" description="A checksum of the state that it corrects"/>
    <field name="checksum" id="2" type="int64" description="CRC32C of the changes"/>
    <group name="dropped" id="3">
      <field name="input" id="4" type="int64"/>
    </group>
    <data name="changes" id="5" type="State"/>
  </sbe:message>

  <sbe:message name="Upgrade" id="30" sinceVersion="1" description="From here on the engine follows later rules, or a later schema">
    <field name="rulesVersion" id="1" type="uint16"/>
    <field name="schemaVersion" id="2" type="uint16"/>
  </sbe:message>

  <sbe:message name="Outage" id="31" sinceVersion="1" description="The appliance was down before this, so ticks may have been lost"/>

  <sbe:message name="IndexLaunch" id="37" sinceVersion="1" description="In a load, ahead of a definition: the state that the index's past has left">
    <field name="checksum" id="1" type="int64" description="CRC32C of the state"/>
    <data name="state" id="2" type="State"/>
  </sbe:message>

  <sbe:message name="LaunchQuery" id="38" sinceVersion="1" description="In a STATUS command: asks for the engine's time, and which of these indices it has">
    <group name="indices" id="1">
      <field name="key" id="2" type="int64"/>
    </group>
  </sbe:message>

  <sbe:message name="LaunchHistory" id="39" sinceVersion="1" description="In a load: a part of the inputs from which its launches were calculated. The engine passes over it, and restate reads it">
    <field name="part" id="1" type="int64" description="From 0, which begins a history"/>
    <data name="compressed" id="2" type="State" description="A Zstandard frame of messages, each after its length"/>
  </sbe:message>

  <!-- Index definitions -->

  <sbe:message name="IndexTerms" id="40" description="What every index has. Only ever nested in a definition">
    <field name="id" id="1" type="Name"/>
    <field name="name" id="2" type="Title"/>
    <field name="currency" id="3" type="Code"/>
    <field name="calendar" id="4" type="Name"/>
    <field name="timeZone" id="5" type="Name"/>
    <field name="openSecond" id="6" type="int32"/>
    <field name="closeSecond" id="7" type="int32"/>
    <field name="intervalNs" id="8" type="int64" description="Between calculation points; 0 for none"/>
    <field name="publishChanges" id="9" type="Bool"/>
    <field name="maxAgeNs" id="10" type="int64"/>
    <field name="baseDate" id="11" type="Date"/>
    <field name="baseLevel" id="12" type="Decimal" presence="optional"/>
    <field name="decimals" id="13" type="uint8"/>
    <field name="rounding" id="14" type="Rounding"/>
    <field name="cutOffSeconds" id="15" type="int32" description="After the close; the day's end comes first in any case"/>
    <field name="bandMillionths" id="16" type="int32" description="0 for no price band"/>
    <field name="followsShortDays" id="17" type="Bool" presence="optional" sinceVersion="1" description="Null for an index that follows halfDays alone; the next three are then not read"/>
    <field name="halfDayExtensionSeconds" id="18" type="int32" presence="optional" sinceVersion="1" description="How long it goes on after an early close"/>
    <field name="followsRegularOpen" id="19" type="Bool" presence="optional" sinceVersion="1"/>
    <field name="followsRegularClose" id="20" type="Bool" presence="optional" sinceVersion="1"/>
    <group name="changes" id="21" sinceVersion="1" description="What replaces the fields of these names from a date, earliest first">
      <field name="firstDate" id="22" type="Date"/>
      <field name="name" id="23" type="Title"/>
      <field name="openSecond" id="24" type="int32"/>
      <field name="closeSecond" id="25" type="int32"/>
      <field name="cutOffSeconds" id="26" type="int32"/>
      <field name="followsShortDays" id="27" type="Bool" presence="optional"/>
      <field name="halfDayExtensionSeconds" id="28" type="int32"/>
      <field name="followsRegularOpen" id="29" type="Bool"/>
      <field name="followsRegularClose" id="30" type="Bool"/>
      <field name="intervalNs" id="31" type="int64"/>
      <field name="publishChanges" id="32" type="Bool"/>
      <field name="maxAgeNs" id="33" type="int64"/>
      <field name="bandMillionths" id="34" type="int32"/>
    </group>
  </sbe:message>

  <sbe:message name="EquityIndex" id="41">
    <field name="basket" id="1" type="Name"/>
    <field name="priceRule" id="2" type="PriceRule"/>
    <field name="returns" id="3" type="EquityReturn"/>
    <field name="divisor" id="4" type="Decimal" presence="optional"/>
    <field name="priceDecimals" id="5" type="Places"/>
    <field name="fxDecimals" id="6" type="Places"/>
    <field name="divisorDecimals" id="7" type="Places"/>
    <field name="fixing" id="8" type="Symbol"/>
    <field name="freeFloatDecimals" id="9" type="Places"/>
    <field name="capFactorDecimals" id="10" type="Places"/>
    <field name="closesOnLastTrade" id="11" type="Bool" description="For a member without a closing price"/>
    <field name="publishesComposition" id="12" type="Bool"/>
    <field name="phaseDays" id="13" type="uint8"/>
    <field name="phaseCalendar" id="14" type="Name"/>
    <field name="weighsAtExPrices" id="15" type="Bool"/>
    <field name="combinesSameDay" id="16" type="Bool"/>
    <field name="unknownDividendIsZero" id="17" type="Bool"/>
    <field name="taxesStockDividends" id="18" type="Bool"/>
    <field name="spinOffDays" id="19" type="uint8"/>
    <field name="shareChangeThreshold" id="20" type="Decimal" presence="optional" description="Null if share changes apply on their date"/>
    <field name="reviewMonths" id="21" type="uint16" description="Bit 1 is January"/>
    <field name="updateMonths" id="22" type="uint16"/>
    <field name="closesOnLastPrice" id="23" type="Bool" presence="optional" sinceVersion="1" description="The price in its last level, by its price rule. Goes before closesOnLastTrade"/>
    <group name="withholding" id="50">
      <field name="country" id="51" type="Code" description="* for every other country"/>
      <field name="rate" id="52" type="Decimal"/>
      <field name="firstExDate" id="55" type="Date" presence="optional" sinceVersion="1" description="Null for the rate before any that has one"/>
    </group>
    <group name="correctedCountries" id="53">
      <field name="country" id="54" type="Code"/>
    </group>
    <data name="terms" id="99" type="Nested"/>
  </sbe:message>

  <sbe:message name="FuturesIndex" id="42">
    <field name="roll" id="1" type="RollKind"/>
    <field name="delivery" id="2" type="Date" presence="optional" description="In the month of the one contract of an index that never rolls"/>
    <field name="spot" id="3" type="Bool"/>
    <field name="twapFromSecond" id="4" type="int32"/>
    <field name="twapToSecond" id="5" type="int32" description="0 if the index closes on settlements"/>
    <field name="reweightMonths" id="6" type="uint16" description="Bit 1 is January"/>
    <field name="closesOnLastTrade" id="7" type="Bool" presence="optional" sinceVersion="1" description="For a contract without a settlement price"/>
    <field name="dailyRollEnds" id="20" type="uint8" presence="optional" sinceVersion="1" description="Business days before the last trading day. Null for 2"/>
    <field name="rollCalendar" id="21" type="Name" presence="optional" sinceVersion="1" description="In which rolls and expiries are counted; empty for the index's own"/>
    <field name="priceRule" id="22" type="PriceRule" presence="optional" sinceVersion="1" description="Null for LAST"/>
    <group name="legs" id="40">
      <field name="root" id="41" type="Symbol"/>
      <field name="months" id="42" type="Symbol" description="Month codes, such as HMUZ"/>
      <field name="expiry" id="43" type="ExpiryRule"/>
      <field name="supply" id="44" type="Symbol" description="Whose closes are the production weight; empty for 1"/>
    </group>
    <group name="rollAfter" id="50">
      <field name="businessDays" id="51" type="uint8"/>
    </group>
    <data name="terms" id="99" type="Nested"/>
  </sbe:message>

  <sbe:message name="TotalReturnIndex" id="43">
    <field name="underlying" id="1" type="Name"/>
    <field name="rate" id="2" type="InterestRate"/>
    <field name="convention" id="3" type="RateConvention"/>
    <field name="rateSpread" id="20" type="Decimal" presence="optional" sinceVersion="1" description="Added to the rate, in percent a year"/>
    <data name="terms" id="99" type="Nested"/>
  </sbe:message>

  <sbe:message name="QuantoIndex" id="44">
    <field name="underlying" id="1" type="Name"/>
    <field name="fx" id="2" type="CurrencyPair"/>
    <data name="terms" id="99" type="Nested"/>
  </sbe:message>

  <sbe:message name="CurrencyIndex" id="45">
    <field name="underlying" id="1" type="Name"/>
    <field name="fx" id="2" type="CurrencyPair"/>
    <data name="terms" id="99" type="Nested"/>
  </sbe:message>

  <sbe:message name="HedgedIndex" id="46">
    <field name="underlying" id="1" type="Name"/>
    <field name="fx" id="2" type="CurrencyPair"/>
    <field name="forward" id="3" type="Symbol"/>
    <data name="terms" id="99" type="Nested"/>
  </sbe:message>

  <sbe:message name="DynamicParticipationIndex" id="47">
    <field name="underlying" id="1" type="Name"/>
    <field name="window" id="2" type="uint16"/>
    <field name="multiplier" id="3" type="Decimal"/>
    <field name="ceiling" id="4" type="Decimal"/>
    <data name="terms" id="99" type="Nested"/>
  </sbe:message>

  <sbe:message name="LeveragedIndex" id="48">
    <field name="underlying" id="1" type="Name"/>
    <field name="factor" id="2" type="Decimal"/>
    <field name="funding" id="3" type="InterestRate"/>
    <field name="rateSpread" id="20" type="Decimal" presence="optional" sinceVersion="1" description="Added to the rate, in percent a year"/>
    <data name="terms" id="99" type="Nested"/>
  </sbe:message>

  <sbe:message name="DecrementIndex" id="49">
    <field name="underlying" id="1" type="Name"/>
    <field name="percent" id="2" type="Decimal"/>
    <field name="points" id="3" type="Decimal"/>
    <data name="terms" id="99" type="Nested"/>
  </sbe:message>

  <sbe:message name="RiskControlIndex" id="50">
    <field name="underlying" id="1" type="Name"/>
    <field name="target" id="2" type="Decimal"/>
    <field name="ceiling" id="3" type="Decimal"/>
    <field name="shortDecay" id="4" type="Decimal"/>
    <field name="longDecay" id="5" type="Decimal"/>
    <field name="lagDays" id="6" type="uint8"/>
    <field name="cash" id="7" type="InterestRate"/>
    <field name="rateSpread" id="20" type="Decimal" presence="optional" sinceVersion="1" description="Added to the rate, in percent a year"/>
    <field name="excess" id="21" type="Bool" presence="optional" sinceVersion="1" description="The exposure pays the rate, and the rest earns nothing"/>
    <data name="terms" id="99" type="Nested"/>
  </sbe:message>

  <sbe:message name="FairValueIndex" id="51">
    <field name="underlying" id="1" type="Name"/>
    <field name="factors" id="2" type="Symbol"/>
    <data name="terms" id="99" type="Nested"/>
  </sbe:message>

  <sbe:message name="DynamicallyHedgedIndex" id="52" sinceVersion="1">
    <field name="underlying" id="1" type="Name"/>
    <field name="fx" id="2" type="CurrencyPair"/>
    <field name="forward" id="3" type="Symbol"/>
    <data name="terms" id="99" type="Nested"/>
  </sbe:message>

  <!-- Outputs -->

  <sbe:message name="Directory" id="100" description="Indices with their latest published levels">
    <field name="stamp" id="1" type="Stamp"/>
    <field name="indexCount" id="2" type="int32" description="In the whole directory"/>
    <group name="entries" id="3">
      <field name="index" id="4" type="Key"/>
      <field name="id" id="5" type="Name"/>
      <field name="name" id="6" type="Title"/>
      <field name="currency" id="7" type="Code"/>
      <field name="timeZone" id="8" type="Name"/>
      <field name="intervalNs" id="9" type="int64"/>
      <field name="time" id="10" type="Time" description="Of the level"/>
      <field name="level" id="11" type="int64" presence="optional" description="Null before the first"/>
      <field name="decimals" id="12" type="uint8"/>
      <field name="status" id="13" type="Status" presence="optional"/>
      <field name="flags" id="14" type="Flags"/>
      <field name="tradedShare" id="15" type="Share"/>
      <field name="day" id="16" type="DayRange"/>
    </group>
  </sbe:message>

  <sbe:message name="Levels" id="101">
    <field name="stamp" id="1" type="Stamp"/>
    <field name="trigger" id="2" type="Trigger"/>
    <group name="entries" id="3">
      <field name="index" id="4" type="Key"/>
      <field name="level" id="5" type="int64" description="In units of 10^-decimals"/>
      <field name="decimals" id="6" type="uint8"/>
      <field name="status" id="7" type="Status"/>
      <field name="flags" id="8" type="Flags"/>
      <field name="tradedShare" id="9" type="Share" description="Of the opening value, in members with a price today"/>
      <field name="day" id="10" type="DayRange"/>
    </group>
  </sbe:message>

  <sbe:message name="IndexClose" id="102" description="An official close, a correction of one, or with status ENDED the index's last word">
    <field name="stamp" id="1" type="Stamp"/>
    <field name="index" id="2" type="Key"/>
    <field name="date" id="3" type="Date"/>
    <field name="level" id="4" type="int64" presence="optional" description="Null if the index ends before its first close"/>
    <field name="decimals" id="5" type="uint8"/>
    <field name="status" id="6" type="Status"/>
    <field name="flags" id="7" type="Flags"/>
    <field name="unrounded" id="8" type="Decimal" presence="optional"/>
    <field name="divisor" id="9" type="Decimal" presence="optional" description="The one that priced this close"/>
    <field name="tradedShare" id="10" type="Share"/>
    <field name="day" id="11" type="DayRange"/>
    <field name="replaces" id="12" type="int64" presence="optional" description="With status CORRECTED, the level as it was published; else null"/>
    <field name="superseded" id="13" type="Bool" description="It corrects a close that is no longer the latest level"/>
  </sbe:message>

  <sbe:message name="RollWeights" id="103" description="The contracts in the level from this instant">
    <field name="stamp" id="1" type="Stamp"/>
    <field name="index" id="2" type="Key"/>
    <field name="date" id="3" type="Date" description="The trade date that begins"/>
    <group name="contracts" id="4">
      <field name="symbol" id="5" type="Symbol"/>
      <field name="lastTrade" id="6" type="Date"/>
      <field name="weight" id="7" type="Decimal"/>
      <field name="quantity" id="8" type="Decimal" description="Index points per unit of the contract's price"/>
    </group>
  </sbe:message>

  <sbe:message name="Refusal" id="104" description="An input that changed nothing, and why">
    <field name="stamp" id="1" type="Stamp"/>
    <field name="reason" id="2" type="RefusalReason"/>
    <field name="subject" id="3" type="int64" description="The refused input; earlier than the stamp's if it was dated"/>
    <field name="date" id="4" type="Date" presence="optional" description="The calculation day on which it failed, or null"/>
    <field name="symbol" id="5" type="Symbol" description="The instrument at fault, or empty"/>
    <data name="text" id="6" type="Text"/>
  </sbe:message>

  <sbe:message name="Heartbeat" id="105" description="Repeats the latest stamp. Not counted and not journaled">
    <field name="stamp" id="1" type="Stamp"/>
    <field name="indexCount" id="2" type="int32"/>
    <field name="stopping" id="3" type="Bool" description="The last message of a clean stop"/>
  </sbe:message>

  <sbe:message name="DivisorChange" id="106" description="One change, in as many messages as its causes need">
    <field name="stamp" id="1" type="Stamp"/>
    <field name="index" id="2" type="Key"/>
    <field name="date" id="3" type="Date" description="The first day with the new divisor"/>
    <field name="divisorBefore" id="4" type="Decimal"/>
    <field name="divisorAfter" id="5" type="Decimal"/>
    <field name="valueBefore" id="6" type="Decimal" description="Of the basket, in the index's currency"/>
    <field name="valueAfter" id="7" type="Decimal"/>
    <field name="remaining" id="8" type="int32" description="Causes that follow in further messages"/>
    <group name="causes" id="9">
      <field name="input" id="10" type="int64" description="The action or composition"/>
      <field name="symbol" id="11" type="Symbol" description="Empty for a composition"/>
      <field name="kind" id="12" type="ActionType" presence="optional" description="Null for a composition"/>
      <field name="valueChange" id="13" type="Decimal" description="Its part of valueAfter - valueBefore"/>
    </group>
  </sbe:message>

  <sbe:message name="Constituents" id="107" description="One basket, in as many messages as its members need">
    <field name="stamp" id="1" type="Stamp"/>
    <field name="index" id="2" type="Key"/>
    <field name="date" id="3" type="Date"/>
    <field name="side" id="4" type="Side"/>
    <field name="divisor" id="5" type="Decimal"/>
    <field name="memberCount" id="6" type="int32"/>
    <field name="remaining" id="7" type="int32" description="Members that follow in further messages"/>
    <group name="members" id="8">
      <field name="symbol" id="9" type="Symbol"/>
      <field name="currency" id="10" type="Code"/>
      <field name="indexShares" id="11" type="Decimal"/>
      <field name="price" id="12" type="Decimal"/>
      <field name="fx" id="13" type="Decimal"/>
      <field name="weight" id="14" type="Decimal"/>
    </group>
  </sbe:message>

  <sbe:message name="Leverage" id="108" description="The multiple of its underlying's return that an index takes from now">
    <field name="stamp" id="1" type="Stamp"/>
    <field name="index" id="2" type="Key"/>
    <field name="date" id="3" type="Date" description="The trade date that begins"/>
    <field name="exposure" id="4" type="Decimal"/>
  </sbe:message>

  <sbe:message name="Alarm" id="109" description="Something that an operator should look at">
    <field name="stamp" id="1" type="Stamp"/>
    <field name="kind" id="2" type="AlarmKind"/>
    <field name="subject" id="3" type="Name" description="An index, a symbol or a source"/>
    <data name="text" id="4" type="Text"/>
  </sbe:message>

  <sbe:message name="Acknowledgement" id="110" description="The answer to an OperatorCommand">
    <field name="stamp" id="1" type="Stamp"/>
    <field name="request" id="2" type="int64"/>
    <field name="accepted" id="3" type="Bool"/>
    <field name="item" id="4" type="int32" description="Which of a load's inputs was refused, from 0; -2 while work in slices is under way; else -1"/>
    <data name="text" id="5" type="Text"/>
  </sbe:message>

  <!-- Retransmission. The engine sees neither message, and neither is journaled -->

  <sbe:message name="RetransmitRequest" id="120" sinceVersion="1" description="Asks for outputs again, by sequence number">
    <field name="client" id="1" type="int64" description="Chosen at random by the subscriber"/>
    <field name="first" id="2" type="int64"/>
    <field name="count" id="3" type="int32"/>
    <field name="run" id="4" type="int32"/>
    <field name="partition" id="5" type="uint8"/>
  </sbe:message>

  <sbe:message name="RetransmitReply" id="121" sinceVersion="1" description="Ends the answer to a request, after any outputs">
    <field name="client" id="1" type="int64"/>
    <field name="first" id="2" type="int64" description="As in the request"/>
    <field name="next" id="3" type="int64" description="What to ask for next. After ARCHIVED, the earliest output in the journal"/>
    <field name="latest" id="4" type="int64" description="The latest output in the journal"/>
    <field name="partition" id="5" type="uint8"/>
    <field name="outcome" id="6" type="RetransmitOutcome"/>
    <data name="text" id="7" type="Text" description="Why the request was refused"/>
  </sbe:message>

  <!-- To a feed -->

  <sbe:message name="BasketRequest" id="122" sinceVersion="1" description="Asks for an index's Basket, or for the rest of one">
    <field name="client" id="1" type="int64" description="Chosen at random for each basket"/>
    <field name="index" id="2" type="Key"/>
    <field name="input" id="3" type="int64" description="That of the parts received so far. Not read if start is 0"/>
    <field name="start" id="4" type="int32" description="The bytes received so far. 0 asks for the basket as it is now"/>
    <field name="partition" id="5" type="uint8" description="The one whose Directory has the index"/>
  </sbe:message>

  <sbe:message name="BasketReply" id="123" sinceVersion="1" description="Part of a Basket, or why there is none">
    <field name="client" id="1" type="int64"/>
    <field name="input" id="2" type="int64" description="The input that the basket is as of"/>
    <field name="start" id="3" type="int32" description="Where these bytes are in the Basket"/>
    <field name="total" id="4" type="int32" description="The Basket's length, with its header"/>
    <field name="outcome" id="5" type="BasketOutcome"/>
    <data name="part" id="6" type="Nested"/>
    <data name="text" id="7" type="Text" description="Why the request was refused"/>
  </sbe:message>

  <sbe:message name="Basket" id="124" sinceVersion="1" description="Sent in parts. The level is constant + the sum of quantity * price * fx / divisor">
    <field name="stamp" id="1" type="Stamp" description="The latest output and input that it reflects"/>
    <field name="indexId" id="2" type="Name"/>
    <field name="kind" id="3" type="BasketKind"/>
    <field name="currency" id="4" type="Code"/>
    <field name="date" id="5" type="Date" description="The day in progress, or else that of the last close"/>
    <field name="live" id="6" type="Bool" description="False between a close and the next day's start"/>
    <field name="priceRule" id="7" type="PriceRule" presence="optional" description="Null for a derived index"/>
    <field name="priceDecimals" id="8" type="Places"/>
    <field name="decimals" id="9" type="uint8"/>
    <field name="rounding" id="10" type="Rounding"/>
    <field name="flags" id="11" type="Flags"/>
    <field name="level" id="12" type="Decimal" description="Unrounded, and as calculated even while the index is held"/>
    <field name="baseLevel" id="13" type="Decimal" description="The last official close, unrounded"/>
    <field name="divisor" id="14" type="Decimal"/>
    <field name="constant" id="15" type="Decimal"/>
    <group name="members" id="16">
      <field name="symbol" id="17" type="Name" description="A share, a contract, an underlying index or a rate"/>
      <field name="currency" id="18" type="Code" description="Of the price. Empty in a derived index"/>
      <field name="quantity" id="19" type="Decimal"/>
      <field name="price" id="20" type="Decimal"/>
      <field name="priceInput" id="21" type="int64" description="The input that set the price, or 0 if no one input did"/>
      <field name="priceTime" id="22" type="Time" description="When a tick last set or confirmed it, or 0"/>
      <field name="basePrice" id="23" type="Decimal" description="The price that the day began with"/>
      <field name="fxPair" id="24" type="Symbol" description="Empty if the price needs no conversion"/>
      <field name="fx" id="25" type="Decimal"/>
      <field name="fxInput" id="26" type="int64"/>
      <field name="rollWeight" id="27" type="Decimal" presence="optional" description="Null unless it is a contract"/>
      <field name="flags" id="28" type="Flags"/>
    </group>
    <group name="sources" id="29" description="The numbered sources of ticks, and how far each is reflected">
      <field name="source" id="30" type="Source"/>
      <field name="sequence" id="31" type="SourceSequence"/>
    </group>
  </sbe:message>

  <sbe:message name="FeedReport" id="130" sinceVersion="1" description="What an appliance has journaled. Not counted and not journaled">
    <field name="appliance" id="1" type="int32" description="Tells it from others that take the same feed. A restart keeps it"/>
    <field name="startedMs" id="2" type="int64" description="When it last started, in milliseconds since 1970"/>
    <field name="partitions" id="3" type="uint8"/>
    <field name="refusals" id="4" type="int64" description="How many inputs its journal has refused, of any feed"/>
    <group name="publications" id="5" description="Those that it takes market data from">
      <field name="sessionId" id="6" type="int32"/>
      <field name="joinPosition" id="7" type="int64"/>
      <field name="position" id="8" type="int64" description="It has dealt with all from the join position up to here"/>
    </group>
    <group name="sources" id="9">
      <field name="source" id="10" type="Source"/>
      <field name="sequence" id="11" type="SourceSequence" description="The highest, or the last before one that is still awaited"/>
    </group>
  </sbe:message>

  <!-- To and from a cluster -->

  <sbe:message name="Envelope" id="200" description="What a client offers to a cluster. Its nodes apply each once, in order">
    <field name="sender" id="1" type="int64" description="Chosen at random by the client"/>
    <field name="sequence" id="2" type="int64" description="Counts the sender's envelopes from 1"/>
    <field name="acknowledged" id="3" type="int64" description="The latest that the sender has a Receipt for"/>
    <field name="kind" id="4" type="EnvelopeKind"/>
    <data name="contents" id="5" type="Bulk"/>
  </sbe:message>

  <sbe:message name="Receipt" id="201" description="Says that a sender's envelopes up to a number have been applied">
    <field name="sender" id="1" type="int64"/>
    <field name="sequence" id="2" type="int64"/>
    <field name="refusals" id="3" type="int64" description="How many its market data has caused in all"/>
    <data name="answer" id="4" type="Nested" description="The Acknowledgement of its latest command"/>
  </sbe:message>

  <!-- Authentication on the control channel. The engine sees none of these, and none is journaled -->

  <sbe:message name="ChallengeRequest" id="210" sinceVersion="1" description="Asks each partition for a ticket">
    <field name="request" id="1" type="int64" description="Comes back in the Challenge"/>
  </sbe:message>

  <sbe:message name="Challenge" id="211" sinceVersion="1" description="A ticket for one SignedMessage within a minute">
    <field name="request" id="1" type="int64"/>
    <field name="partitions" id="2" type="int32" description="How many there are in all"/>
    <field name="run" id="3" type="int64" description="Random at each start; 0 if the appliance has no keys"/>
    <field name="ticket" id="4" type="int64"/>
  </sbe:message>

  <sbe:message name="SignedMessage" id="212" sinceVersion="1" description="A control message follows it, and then the 32 bytes of the HMAC-SHA256 of a byte 1 and all that precedes them">
    <field name="request" id="1" type="int64" description="Comes back in the Acknowledgement of a refusal"/>
    <field name="keyName" id="2" type="Name"/>
    <group name="tickets" id="3">
      <field name="run" id="4" type="int64"/>
      <field name="ticket" id="5" type="int64"/>
    </group>
  </sbe:message>
</sbe:messageSchema>
