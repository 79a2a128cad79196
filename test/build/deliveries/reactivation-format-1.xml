<?xml version="1.0" encoding="utf-8"?>
<XTbML>
  <ContentClassification>
    <ProviderName>tafelwerk</ProviderName>
    <TableName>small-bu (own)</TableName>
    <TableDescription>male, reactivation</TableDescription>
    <Comments>small-bu: incidence from small-bu.csv (i), mortality from small-bu.csv, reactivation from small-bu.csv; destatis2003-05: Statistisches Bundesamt, Kommutationszahlen und Versicherungsbarwerte für Leibrenten 2003/2005 (2006), the life table; destatis2003-05: base from life-table.csv (q); destatis2003-05: extrapolated from age 101 (male), 101 (female) with the least-squares cubic through the last 10 ages, closed at 110 (male), 111 (female)</Comments>
  </ContentClassification>
  <Table>
    <MetaData>
      <ScalingFactor>0</ScalingFactor>
      <DataType tc="2">Floating Point</DataType>
      <TableDescription>male, reactivation</TableDescription>
      <AxisDef id="Age">
        <ScaleType tc="3">Age</ScaleType>
        <AxisName>Age</AxisName>
        <MinScaleValue>60</MinScaleValue>
        <MaxScaleValue>63</MaxScaleValue>
        <Increment>1</Increment>
      </AxisDef>
      <AxisDef id="Duration">
        <ScaleType tc="2">Ordinal Date</ScaleType>
        <AxisName>Duration</AxisName>
        <MinScaleValue>1</MinScaleValue>
        <MaxScaleValue>1</MaxScaleValue>
        <Increment>1</Increment>
      </AxisDef>
    </MetaData>
    <Values>
      <Axis t="60">
        <Axis>
          <Y t="1">0.0500000000</Y>
        </Axis>
      </Axis>
      <Axis t="61">
        <Axis>
          <Y t="1">0.0600000000</Y>
        </Axis>
      </Axis>
      <Axis t="62">
        <Axis>
          <Y t="1">0.0700000000</Y>
        </Axis>
      </Axis>
      <Axis t="63">
        <Axis>
          <Y t="1">0.0800000000</Y>
        </Axis>
      </Axis>
    </Values>
  </Table>
  <Table>
    <MetaData>
      <ScalingFactor>0</ScalingFactor>
      <DataType tc="2">Floating Point</DataType>
      <TableDescription>male, reactivation</TableDescription>
      <AxisDef id="Age">
        <ScaleType tc="3">Age</ScaleType>
        <AxisName>Age</AxisName>
        <MinScaleValue>60</MinScaleValue>
        <MaxScaleValue>63</MaxScaleValue>
        <Increment>1</Increment>
      </AxisDef>
    </MetaData>
    <Values>
      <Axis>
        <Y t="60"></Y>
        <Y t="61">0.0400000000</Y>
        <Y t="62">0.0500000000</Y>
        <Y t="63">0.0600000000</Y>
      </Axis>
    </Values>
  </Table>
</XTbML>
