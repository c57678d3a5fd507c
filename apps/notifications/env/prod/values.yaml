smtpHost: smtp.example.com
