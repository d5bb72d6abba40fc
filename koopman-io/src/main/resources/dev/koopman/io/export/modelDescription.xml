<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="2.0" modelName="${name}" guid="${guid}" generationTool="Koopman for Java"
    variableNamingConvention="flat" numberOfEventIndicators="0">
  <CoSimulation modelIdentifier="${name}" canHandleVariableCommunicationStepSize="true" canGetAndSetFMUstate="true"
      canNotUseMemoryManagementFunctions="true">
    <SourceFiles>
      <File name="${stem}.c"/>
      <File name="${wrapper}"/>
    </SourceFiles>
  </CoSimulation>
  <DefaultExperiment startTime="0" stepSize="${timeStep}"/>
  <ModelVariables>
${variables}
  </ModelVariables>
  <ModelStructure>
    <Outputs>
${outputs}
    </Outputs>
    <InitialUnknowns>
${outputs}
    </InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
