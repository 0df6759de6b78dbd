Attribute VB_Name = "XLPy"
' Stands in for xlwings' module in LibreOffice: hands each call to bridge.py.

Public Function CallUDF(moduleName, functionName, arguments)
    Dim script As Object, reply, grid(), i As Long, j As Long
    Set script = CreateUnoService("com.sun.star.script.provider.MasterScriptProviderFactory").createScriptProvider("") _
        .getScript("vnd.sun.star.script:bridge.py$call?language=Python&location=user")
    reply = script.invoke(Array(functionName, arguments), Array(), Array())
    If Not IsArray(reply) Then
        CallUDF = reply
    ElseIf Not IsArray(reply(0)) Then
        CallUDF = reply
    Else
        ReDim grid(0 To UBound(reply), 0 To UBound(reply(0)))
        For i = 0 To UBound(reply)
            For j = 0 To UBound(reply(0))
                grid(i, j) = reply(i)(j)
            Next j
        Next i
        CallUDF = grid
    End If
End Function

' LibreOffice shows VBA's error values as text. Its own are NaNs that carry a code.
Public Function OfficeError(number)
    OfficeError = CallUDF("", "error", number)
End Function
