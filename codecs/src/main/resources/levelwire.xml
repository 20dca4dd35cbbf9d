<?xml version="1.0" encoding="UTF-8"?>
<!--
  Every message that enters or leaves the Levelwire engine.

  Template ids: 1-19 market data, 20-39 reference data and control, 40-99 index definitions, 100 and up outputs.
  The schema grows only by SBE's extension rules: new messages, new enum values, and new fields at the end of a block.
-->
<sbe:messageSchema xmlns:sbe="http://fixprotocol.io/2016/sbe" package="io.levelwire.codecs.sbe" id="7652" version="0"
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

    <type name="Time" primitiveType="int64" description="Nanoseconds since 1970-01-01T00:00Z"/>
    <type name="Date" primitiveType="int32" description="Days since 1970-01-01"/>
    <type name="Key" primitiveType="int64" description="64-bit FNV-1a of a symbol or index id, in upper case UTF-8"/>
    <type name="Price" primitiveType="int64" description="In units of 1e-8. Null is no news; null + 1 withdraws a side"/>
    <type name="Rate" primitiveType="int64" description="In units of 1e-12. Null is no news; null + 1 withdraws a side"/>
    <type name="Places" primitiveType="int8" description="Decimal places to round to, half up; -1 for no rounding"/>
    <type name="Symbol" primitiveType="char" length="32" characterEncoding="UTF-8"/>
    <type name="Name" primitiveType="char" length="64" characterEncoding="UTF-8"/>
    <type name="Title" primitiveType="char" length="128" characterEncoding="UTF-8"/>
    <type name="Code" primitiveType="char" length="4" characterEncoding="UTF-8" description="A currency or a country"/>

    <composite name="Decimal" description="A 128-bit two's complement mantissa times 10^exponent. Exponent -128 is null">
      <type name="low" primitiveType="uint64"/>
      <type name="high" primitiveType="int64"/>
      <type name="exponent" primitiveType="int8"/>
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
    </enum>
    <enum name="EquityReturn" encodingType="uint8">
      <validValue name="PRICE">0</validValue>
      <validValue name="NET">1</validValue>
      <validValue name="GROSS">2</validValue>
    </enum>
    <enum name="ActionType" encodingType="uint8">
      <validValue name="DIVIDEND">0</validValue>
      <validValue name="SPECIAL_DIVIDEND">1</validValue>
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
  </types>
  <sbe:message name="Trade" id="1">
    <field name="time" id="1" type="Time"/>
  </sbe:message>
</sbe:messageSchema>
